#include "world/slot_owner.h"

#include "value/map.h"

ObjectId slot_far_owner(const World *world, OwnerCode code)
{
    return map_find(world->far_owners.map, value_int(code))->value.integer;
}

/* Codes are never taken back, so those in a shared object mean the same in each of its worlds. */
OwnerCode slot_far_owner_code(World *world, ObjectId owner)
{
    const MapNode *const entry = map_find(world->far_owners.map, value_obj(owner));
    if (entry != NULL) {
        return (OwnerCode)entry->value.integer;
    }
    const OwnerCode code = LEAST_NEAR_OWNER - 1 - map_length(world->far_owners.map) / 2;
    Meter meter;
    meter_init_unlimited(&meter, world->commons);
    meter.sizes.map = TCL_SIZE_MAX; /* so nothing is left to refuse these */
    map_put(&meter, &world->far_owners, value_obj(owner), value_int(code));
    map_put(&meter, &world->far_owners, value_int(code), value_obj(owner));
    return code;
}
