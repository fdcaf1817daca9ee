#include "world/anonymous.h"

#include "value/list.h"
#include "value/waif.h"
#include "world/roster.h"

Value anonymous_new_invalid(World *world)
{
    return anon_new(++world->last_serial);
}

Value anonymous_new(World *world)
{
    const Value value = anon_new(0);
    census_add(&world->census, value);
    value.anon->serial = world_add_object(world, FIRST_ANONYMOUS_ID + value.anon->place)->serial;
    world->has_waifs = true;
    return value;
}

void anonymous_link(World *world, ObjectId id)
{
    const Object *const object = world_edit(world, id);
    for (Tcl_Size i = 0; i < object->parents.count; i++) {
        roster_add(world, &world_edit(world, object->parents.items[i])->anonymous_children, id, 0);
    }
}

BORROWED Value anonymous_at(const World *world, Tcl_Size place)
{
    Anon *const anon = world->census.anons.items[place];
    return anon == NULL ? VALUE_NONE : value_anon(anon);
}

void anonymous_destroy(World *world, Anon *anon)
{
    const ObjectId id = FIRST_ANONYMOUS_ID + anon->place;
    const Object *const object = world_any_object(world, id);
    for (Tcl_Size i = 0; i < object->parents.count; i++) {
        if (world_is_valid(world, object->parents.items[i])) {
            roster_remove(world, &world_edit(world, object->parents.items[i])->anonymous_children,
                          id);
        }
    }
    census_remove(&world->census, value_anon(anon));
    world_drop_object(world, id);
}

void world_adopt_waif(World *world, Value waif)
{
    if (waif.waif->census == NULL) {
        census_add(&world->census, waif);
    }
    world->has_waifs = true;
}

void world_queue_finalization(World *world, Value value)
{
    if (value.type == TYPE_WAIF) {
        world_adopt_waif(world, value);
    }
    ARRAY_PUSH(world->census.pending, value_retain(value));
}

Value world_pending_finalization(const World *world)
{
    const Census *const census = &world->census;
    const Value list =
        list_reserved(census->pending.count - census->next_pending + census->dropped.count);
    for (Tcl_Size i = census->next_pending; i < census->pending.count; i++) {
        list_push(list.list, value_retain(census->pending.items[i]));
    }
    for (Tcl_Size i = 0; i < census->dropped.count; i++) {
        list_push(list.list, value_retain(census->dropped.items[i]));
    }
    return list;
}
