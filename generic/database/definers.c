#include "world/db_lineage.h"

#include "value/text.h"

void lineage_init(Lineage *lineage, const World *world)
{
    *lineage = (Lineage){.world = world,
                         .descents = memory_new((size_t)world->objects.count * sizeof(Descent))};
    for (ObjectId id = 0; id < world->objects.count; id++) {
        const Object *const object = world_object(world, id);
        if (object != NULL && object->parents.count == 0) {
            ARRAY_PUSH(lineage->order, id);
        } else if (object != NULL) {
            lineage->descents[id].waiting = object->parents.count;
        }
    }
}

void lineage_free(Lineage *lineage)
{
    for (Tcl_Size i = 0; i < lineage->traced; i++) {
        SerialArray *const keys = lineage->descents[lineage->order.items[i]].waif_keys;
        if (keys != NULL) {
            free(keys->items);
            free(keys);
        }
    }
    free(lineage->descents);
    free(lineage->definers.items);
    free(lineage->order.items);
}

static void trace(Lineage *lineage, const Object *object)
{
    Descent *const descent = &lineage->descents[object->id];
    if (object->definitions.count == 0 && object->parents.count == 1) {
        descent->first = lineage->descents[object->parents.items[0]].first;
        descent->count = lineage->descents[object->parents.items[0]].count;
        return;
    }
    descent->first = lineage->definers.count;
    if (object->definitions.count > 0) {
        ARRAY_PUSH(lineage->definers, object->id);
    }
    for (Tcl_Size i = 0; i < object->parents.count; i++) {
        const Descent *const parent = &lineage->descents[object->parents.items[i]];
        for (Tcl_Size j = 0; j < parent->count; j++) {
            const ObjectId definer = lineage->definers.items[parent->first + j];
            if (lineage->descents[definer].last_heir != object->id + 1) {
                lineage->descents[definer].last_heir = object->id + 1;
                ARRAY_PUSH(lineage->definers, definer);
            }
        }
    }
    descent->count = lineage->definers.count - descent->first;
}

ObjectId lineage_next(Lineage *lineage)
{
    if (lineage->traced == lineage->order.count) {
        return NOTHING;
    }
    const Object *const object =
        world_object(lineage->world, lineage->order.items[lineage->traced++]);
    trace(lineage, object);
    for (Tcl_Size i = 0; i < object->children.count; i++) {
        if (--lineage->descents[object->children.items[i]].waiting == 0) {
            ARRAY_PUSH(lineage->order, object->children.items[i]);
        }
    }
    return object->id;
}

BORROWED const SerialArray *lineage_waif_keys(Lineage *lineage, ObjectId class_)
{
    Descent *const descent = &lineage->descents[class_];
    if (descent->waif_keys != NULL) {
        return descent->waif_keys;
    }
    descent->waif_keys = memory_new(sizeof *descent->waif_keys);
    for (Tcl_Size i = 0; i < descent->count; i++) {
        const Object *const definer = lineage_definer(lineage, class_, i);
        for (Tcl_Size j = 0; j < definer->definitions.count; j++) {
            const PropertyDefinition *const definition = &definer->definitions.items[j];
            if (text_bytes(definition->name.text)[0] == ':') {
                ARRAY_PUSH(*descent->waif_keys, definition->serial);
            }
        }
    }
    return descent->waif_keys;
}
