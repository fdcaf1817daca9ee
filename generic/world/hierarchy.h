/* Walks through parents and children, without recursion: a line of descent may be very long. */
#ifndef MOO_HIERARCHY_H
#define MOO_HIERARCHY_H

#include "world/world.h"

/*
 * These two give the valid object `id` and then its relations, depth first and each once, which is
 * the order of every lookup. The caller frees the items.
 */
IdArray hierarchy_ancestors(World *world, ObjectId id);
IdArray hierarchy_descendants(World *world, ObjectId id);

/* Those of hierarchy_descendants and the anonymous ones, with each after all of its parents. */
IdArray hierarchy_top_down(World *world, ObjectId id);

/* Whether `id` is `ancestor` or inherits from it. False if either is invalid. */
bool hierarchy_descends(World *world, ObjectId id, ObjectId ancestor);

#endif
