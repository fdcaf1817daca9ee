#include "world/ownership.h"

#include "world/property.h"
#include "world/verb.h"

enum {
    LEAST_ROOM = 1024
};

struct Holdings {
    Tcl_HashTable holders; /* an IdArray for each owner */
    ObjectId last_owner, last_holder;
    int64_t room; /* for further entries */
};

bool ownership_adjust_quota(World *world, ObjectId owner, int change)
{
    static const char name[] = "ownership_quota";
    const Tcl_Size index = world->format != FORMAT_TOAST && world_is_valid(world, owner)
                               ? layout_find(layout_of(world, owner), name, COUNT_OF(name) - 1)
                               : NO_PROPERTY;
    const Value quota = index == NO_PROPERTY
                            ? VALUE_NONE
                            : property_value(world, world_object(world, owner), index);
    if (quota.type != TYPE_INT || (change < 0 && quota.integer <= 0) ||
        quota.integer == INT64_MAX) {
        return quota.type != TYPE_INT || quota.integer > 0;
    }
    value_store(&world_edit(world, owner)->slots.items[index].value,
                value_int(quota.integer + change));
    return true;
}

static void free_holders(TAKEN IdArray *holders)
{
    free(holders->items);
    free(holders);
}

void ownership_drop_index(World *world)
{
    if (world->holdings == NULL) {
        return;
    }
    Tcl_HashSearch search;
    for (Tcl_HashEntry *entry = Tcl_FirstHashEntry(&world->holdings->holders, &search);
         entry != NULL; entry = Tcl_NextHashEntry(&search)) {
        free_holders(Tcl_GetHashValue(entry));
    }
    Tcl_DeleteHashTable(&world->holdings->holders);
    free(world->holdings);
    world->holdings = NULL;
}

static void add_entry(Holdings *holdings, ObjectId owner, ObjectId holder)
{
    if (owner < 0 || owner == holder ||
        (owner == holdings->last_owner && holder == holdings->last_holder)) {
        return;
    }
    int is_new = 0;
    Tcl_HashEntry *const entry =
        Tcl_CreateHashEntry(&holdings->holders, (const char *)&owner, &is_new);
    if (is_new) {
        Tcl_SetHashValue(entry, memory_new(sizeof(IdArray)));
    }
    IdArray *const holders = Tcl_GetHashValue(entry);
    if (holders->count == 0 || holders->items[holders->count - 1] != holder) {
        ARRAY_PUSH(*holders, holder);
        holdings->room--;
    }
    holdings->last_owner = owner;
    holdings->last_holder = holder;
}

void ownership_note(World *world, ObjectId owner, ObjectId holder)
{
    if (world->holdings != NULL) {
        add_entry(world->holdings, owner, holder);
        if (world->holdings->room < 0) {
            ownership_drop_index(world);
        }
    }
}

static Holdings *new_index(const World *world)
{
    Holdings *const holdings = memory_new(sizeof *holdings);
    Tcl_InitHashTable(&holdings->holders, (int)(sizeof(ObjectId) / sizeof(int)));
    int64_t steps = world_count_entries(world);
    for (Tcl_Size i = 0; i < world_count_entries(world); i++) {
        const Object *const object = world_nth_object(world, i);
        if (object == NULL) {
            continue;
        }
        add_entry(holdings, object->owner, object->id);
        for (Tcl_Size j = 0; j < object->slots.count; j++) {
            add_entry(holdings, slot_owner(world, &object->slots.items[j]), object->id);
        }
        for (Tcl_Size j = 0; j < object->verbs.count; j++) {
            add_entry(holdings, object->verbs.items[j]->owner, object->id);
        }
        steps += object->slots.count + object->verbs.count;
    }
    holdings->room = LEAST_ROOM + steps;
    return holdings;
}

/* It leaves shared an object in which `from` owns nothing. */
static void replace_owner(World *world, ObjectId id, ObjectId from, ObjectId to)
{
    const Object *object = world_any_object(world, id);
    if (object == NULL) {
        return;
    }
    if (object->owner == from) {
        world_edit(world, id)->owner = to;
    }
    object = *world_entry(world, id);
    for (Tcl_Size i = 0; i < object->slots.count; i++) {
        if (slot_owner(world, &object->slots.items[i]) == from) {
            world_edit(world, id)->slots.items[i].owner_code = slot_owner_code(world, to);
            object = *world_entry(world, id);
        }
    }
    for (Tcl_Size i = 0; i < object->verbs.count; i++) {
        if (object->verbs.items[i]->owner == from) {
            verb_edit(world, id, i)->owner = to;
            object = *world_entry(world, id);
        }
    }
    world->work += 1 + object->slots.count + object->verbs.count;
}

void ownership_forfeit(World *world, ObjectId owner)
{
    if (world->holdings == NULL) {
        world->holdings = new_index(world);
    }
    Tcl_HashEntry *const entry = Tcl_FindHashEntry(&world->holdings->holders, (const char *)&owner);
    if (entry == NULL) {
        return;
    }
    IdArray *const holders = Tcl_GetHashValue(entry);
    Tcl_DeleteHashEntry(entry);
    world->holdings->last_owner = NOTHING;
    for (Tcl_Size i = 0; i < holders->count; i++) {
        replace_owner(world, holders->items[i], owner, NOTHING);
    }
    free_holders(holders);
}

void ownership_renumber(World *world, ObjectId from, ObjectId to)
{
    ownership_drop_index(world);
    for (Tcl_Size i = 0; i < world_count_entries(world); i++) {
        if (world_nth_object(world, i) != NULL) {
            const ObjectId id = world_nth_object(world, i)->id;
            replace_owner(world, id, to, NOTHING);
            replace_owner(world, id, from, to);
        }
    }
}
