/* Changes to how objects are related. The objects named must be valid unless it says otherwise. */
#ifndef MOO_OBJECT_H
#define MOO_OBJECT_H

#include "world/world.h"

/* Comparing the properties of parents takes time by the square of their number. */
enum {
    MOST_PARENTS = 256
};

/*
 * `parents` is an object, which may be NOTHING, or a list of valid ones. They must make no cycle,
 * and object_parents_clash() must allow them.
 */
void object_set_parents(World *world, ObjectId id, Value parents);

/* Whether they have two properties of one name, or one that `id` (or NOTHING) or a descendant
 * defines. */
bool object_parents_clash(World *world, ObjectId id, Value parents);

/* `position` counts from 1; 0 is the end. `where` may be NOTHING, and must not be inside `id`. */
void object_move(World *world, ObjectId id, ObjectId where, int64_t position);

void object_set_player(World *world, ObjectId id, bool is_player);

/* Its contents go nowhere, and its children pass to its parents. What it owned passes to #-1,
 * except in a world of LambdaMOO's. */
void object_destroy(World *world, ObjectId id);

/* Gives an object the free number `to`, and mends every relation and ownership, as the server does.
 */
void object_renumber(World *world, ObjectId id, ObjectId to);

#endif
