#include "database/definers.h"

#include "value/text.h"

void definers_init(Definers *definers, const World *world)
{
    *definers = (Definers){
        .world = world,
        .objects = memory_new((size_t)world_count_entries(world) * sizeof(ObjectDefiners))};
    for (Tcl_Size i = 0; i < world_count_entries(world); i++) {
        const Object *const object = world_nth_object(world, i);
        if (object != NULL && object->parents.count == 0) {
            ARRAY_PUSH(definers->order, object->id);
        } else if (object != NULL) {
            definers->objects[i].waiting = object->parents.count;
        }
    }
}

void definers_free(Definers *definers)
{
    for (Tcl_Size i = 0; i < definers->traced; i++) {
        SerialArray *const keys = definers_of(definers, definers->order.items[i])->waif_keys;
        if (keys != NULL) {
            free(keys->items);
            free(keys);
        }
    }
    free(definers->objects);
    free(definers->ids.items);
    free(definers->order.items);
}

static void trace(Definers *definers, const Object *object)
{
    ObjectDefiners *const entry = definers_of(definers, object->id);
    if (object->definitions.count == 0 && object->parents.count == 1) {
        entry->first = definers->objects[object->parents.items[0]].first;
        entry->count = definers->objects[object->parents.items[0]].count;
        return;
    }
    entry->first = definers->ids.count;
    if (object->definitions.count > 0) {
        ARRAY_PUSH(definers->ids, object->id);
    }
    for (Tcl_Size i = 0; i < object->parents.count; i++) {
        const ObjectDefiners *const parent = &definers->objects[object->parents.items[i]];
        for (Tcl_Size j = 0; j < parent->count; j++) {
            const ObjectId definer = definers->ids.items[parent->first + j];
            if (definers->objects[definer].last_heir != object->id + 1) {
                definers->objects[definer].last_heir = object->id + 1;
                ARRAY_PUSH(definers->ids, definer);
            }
        }
    }
    entry->count = definers->ids.count - entry->first;
}

static void release_heirs(Definers *definers, const IdArray *heirs)
{
    for (Tcl_Size i = 0; i < heirs->count; i++) {
        if (--definers_of(definers, heirs->items[i])->waiting == 0) {
            ARRAY_PUSH(definers->order, heirs->items[i]);
        }
    }
}

ObjectId definers_next(Definers *definers)
{
    if (definers->traced == definers->order.count) {
        return NOTHING;
    }
    const Object *const object =
        world_any_object(definers->world, definers->order.items[definers->traced++]);
    trace(definers, object);
    release_heirs(definers, &object->children);
    release_heirs(definers, &object->anonymous_children);
    return object->id;
}

/* An object that was never traced has a parent that was not; following those ends in a cycle. */
ObjectId definers_find_cycle(Definers *definers)
{
    ObjectId id = 0;
    while (id < definers->world->objects.count && definers->objects[id].waiting == 0) {
        id++;
    }
    if (id == definers->world->objects.count) {
        return NOTHING;
    }
    while (definers->objects[id].waiting > 0) {
        definers->objects[id].waiting = -1;
        const ObjectId *parent = world_object(definers->world, id)->parents.items;
        while (definers->objects[*parent].waiting == 0) {
            parent++;
        }
        id = *parent;
    }
    return id;
}

BORROWED const SerialArray *definers_waif_keys(Definers *definers, ObjectId class_)
{
    ObjectDefiners *const entry = &definers->objects[class_];
    if (entry->waif_keys != NULL) {
        return entry->waif_keys;
    }
    entry->waif_keys = memory_new(sizeof *entry->waif_keys);
    for (Tcl_Size i = 0; i < entry->count; i++) {
        const Object *const definer = definers_at(definers, class_, i);
        for (Tcl_Size j = 0; j < definer->definitions.count; j++) {
            const PropertyDefinition *const definition = &definer->definitions.items[j];
            if (text_bytes(definition->name.text)[0] == ':') {
                ARRAY_PUSH(*entry->waif_keys, definition->serial);
            }
        }
    }
    return entry->waif_keys;
}
