#include "database/definers.h"

#include "value/text.h"

void definers_init(Definers *definers, const World *world)
{
    *definers =
        (Definers){.world = world,
                   .objects = memory_new((size_t)world->objects.count * sizeof(ObjectDefiners))};
    for (ObjectId id = 0; id < world->objects.count; id++) {
        const Object *const object = world_object(world, id);
        if (object != NULL && object->parents.count == 0) {
            ARRAY_PUSH(definers->order, id);
        } else if (object != NULL) {
            definers->objects[id].waiting = object->parents.count;
        }
    }
}

void definers_free(Definers *definers)
{
    for (Tcl_Size i = 0; i < definers->traced; i++) {
        SerialArray *const keys = definers->objects[definers->order.items[i]].waif_keys;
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
    ObjectDefiners *const entry = &definers->objects[object->id];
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

ObjectId definers_next(Definers *definers)
{
    if (definers->traced == definers->order.count) {
        return NOTHING;
    }
    const Object *const object =
        world_object(definers->world, definers->order.items[definers->traced++]);
    trace(definers, object);
    for (Tcl_Size i = 0; i < object->children.count; i++) {
        if (--definers->objects[object->children.items[i]].waiting == 0) {
            ARRAY_PUSH(definers->order, object->children.items[i]);
        }
    }
    return object->id;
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
