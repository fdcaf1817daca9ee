/*
 * To hold an anonymous object is to have the use of it. So a description of a frame shows it only
 * to its owner and to wizards, and shows anybody else an invalid one.
 */
#ifndef MOO_ANONYMITY_H
#define MOO_ANONYMITY_H

#include "world/world.h"

/* Edits the `this` and the definer in a new description. `viewer` may be NOTHING. */
void anonymity_veil(World *world, ObjectId viewer, Value *receiver, Value *definer);

/* The same for each entry of a new stack, such as callers() gives. */
void anonymity_veil_stack(World *world, ObjectId viewer, Value stack);

#endif
