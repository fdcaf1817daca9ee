/*
 * A roster is an object's children or contents, or a world's players. So that leaving a long one
 * does not move all the rest, a member may leave a gap, which is NOTHING. Whoever reads the items
 * skips the gaps, or closes them first. The last item is never a gap, so a count of 0 means empty.
 *
 * These functions take the rosters of objects that world_edit() gave.
 */
#ifndef MOO_ROSTER_H
#define MOO_ROSTER_H

#include "world/world.h"

/* `position` counts from 1; 0, or one too great, is the end. */
void roster_add(World *world, IdArray *roster, ObjectId id, int64_t position);

void roster_remove(World *world, IdArray *roster, ObjectId id);

/* It must not be empty, and may be a shared object's. */
ObjectId roster_first(const World *world, const IdArray *roster);

/* Closes every gap in the world, which no MOO code can tell. */
void roster_close_gaps(const World *world);

#endif
