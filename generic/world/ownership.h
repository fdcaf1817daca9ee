/*
 * What follows from owning things: quotas, and what becomes of them when their owner is recycled.
 *
 * So that a recycling need not search the world, the first one makes an index from each owner to
 * the objects in which it may own something. Entries are only added, and an index that has grown
 * by as much as it took to make is thrown away.
 */
#ifndef MOO_OWNERSHIP_H
#define MOO_OWNERSHIP_H

#include "world/world.h"

/* Adds to an owner's quota, if it has one; false if that is used up. ToastStunt keeps none. */
bool ownership_adjust_quota(World *world, ObjectId owner, int change);

/* To be called whenever an object, or one of its properties or verbs, gets an owner. */
void ownership_note(World *world, ObjectId owner, ObjectId holder);

/* Gives #-1 the objects, properties and verbs of an owner that is gone. Waifs keep theirs. */
void ownership_forfeit(World *world, ObjectId owner);

/* What `from` owns passes to `to`, and what the earlier holder of that number owned to #-1. */
void ownership_renumber(World *world, ObjectId from, ObjectId to);

void ownership_drop_index(World *world);

#endif
