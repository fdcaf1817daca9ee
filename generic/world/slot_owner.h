/*
 * A slot keeps its owner in 32 bits, which saves a quarter of its size. Every object that can exist
 * is its own code. But an owner may be any number, so the world gives a code to each of the others.
 * Within one world, slots have the same owner just when they have the same code.
 */
#ifndef MOO_SLOT_OWNER_H
#define MOO_SLOT_OWNER_H

#include "world/world.h"

/* The codes below this one stand for far owners. */
enum {
    LEAST_NEAR_OWNER = -(1 << 20)
};

COLD ObjectId slot_far_owner(const World *world, OwnerCode code);
COLD OwnerCode slot_far_owner_code(World *world, ObjectId owner);

static inline ObjectId slot_owner(const World *world, const PropertySlot *slot)
{
    return LIKELY(slot->owner_code >= LEAST_NEAR_OWNER) ? slot->owner_code
                                                        : slot_far_owner(world, slot->owner_code);
}

static inline OwnerCode slot_owner_code(World *world, ObjectId owner)
{
    return LIKELY(owner >= LEAST_NEAR_OWNER && owner <= INT32_MAX)
               ? (OwnerCode)owner
               : slot_far_owner_code(world, owner);
}

#endif
