#include "world/world.h"

#include "value/list.h"
#include "value/waif.h"
#include "world/property.h"
#include "world/roster.h"
#include "world/verb.h"

#include <string.h>

static Tcl_HashTable *new_guides(void)
{
    Tcl_HashTable *const guides = memory_new(sizeof *guides);
    Tcl_InitHashTable(guides, TCL_ONE_WORD_KEYS);
    return guides;
}

World *world_new(const Commons *commons, const FunctionTable *functions)
{
    World *const world = memory_new(sizeof *world);
    world->commons = commons;
    world->functions = functions;
    world->guides = new_guides();
    world->archive = VALUE_NONE;
    world->epoch = list_of(0, NULL);
    return world;
}

static void release_object(Object *object)
{
    if (object == NULL || --object->references > 0) {
        return;
    }
    for (Tcl_Size i = 0; i < object->verbs.count; i++) {
        verb_release(object->verbs.items[i]);
    }
    for (Tcl_Size i = 0; i < object->definitions.count; i++) {
        value_release(object->definitions.items[i].name);
    }
    for (Tcl_Size i = 0; i < object->slots.count; i++) {
        value_release(object->slots.items[i].value);
    }
    value_release(object->name);
    value_release(object->last_move);
    layout_release(object->layout);
    free(object->parents.items);
    free(object->children.items);
    free(object->contents.items);
    free(object->verbs.items);
    free(object->definitions.items);
    free(object->slots.items);
    free(object);
}

void world_free(World *world)
{
    roster_close_gaps(world);
    Tcl_DeleteHashTable(world->guides);
    free(world->guides);
    for (Tcl_Size i = 0; i < world->objects.count; i++) {
        release_object(world->objects.items[i]);
    }
    verb_cache_free(world->verb_cache);
    value_release(world->archive);
    value_release(world->epoch);
    free(world->objects.items);
    free(world->players.items);
    free(world);
}

static void *copy_of(const void *items, Tcl_Size count, size_t item_size)
{
    const size_t size = (size_t)count * item_size;
    return count == 0 ? NULL : memcpy(memory_resize(NULL, size), items, size);
}

/* Gives an array that was copied by assignment items of its own. */
#define DETACH(array)                                                               \
    ((array).items = copy_of((array).items, (array).count, sizeof(*(array).items)), \
     (array).capacity = (array).count)

Object *world_unshare(World *world, ObjectId id)
{
    Object *const object = copy_of(world->objects.items[id], 1, sizeof *object);
    world->objects.items[id]->references--;
    world->objects.items[id] = object;
    object->references = 1;
    DETACH(object->parents);
    DETACH(object->children);
    DETACH(object->contents);
    DETACH(object->verbs);
    DETACH(object->definitions);
    DETACH(object->slots);
    for (Tcl_Size i = 0; i < object->verbs.count; i++) {
        verb_retain(object->verbs.items[i]);
    }
    for (Tcl_Size i = 0; i < object->definitions.count; i++) {
        value_retain(object->definitions.items[i].name);
    }
    for (Tcl_Size i = 0; i < object->slots.count; i++) {
        value_retain(object->slots.items[i].value);
    }
    value_retain(object->name);
    value_retain(object->last_move);
    if (object->layout != NULL) {
        object->layout->references++;
    }
    return object;
}

/* Waifs are the one kind of value that changes where it lies, so a clone needs its own. */
static void copy_waifs(World *world)
{
    WaifCopier copier;
    waif_copier_init(&copier, world->commons);
    for (ObjectId id = 0; id < world->objects.count; id++) {
        for (Tcl_Size i = 0; world_is_valid(world, id) && i < world_object(world, id)->slots.count;
             i++) {
            const Value value = world_object(world, id)->slots.items[i].value;
            const Value copy = waif_copier_copy(&copier, value);
            if (value_is_counted(value) && !value_is_same(value, copy)) {
                value_store(&world_edit(world, id)->slots.items[i].value, value_retain(copy));
            }
        }
    }
    value_store(&world->archive, value_retain(waif_copier_copy(&copier, world->archive)));
    waif_copier_free(&copier);
}

World *world_clone(const World *world)
{
    /* So a shared object never has gaps. */
    roster_close_gaps(world);
    World *const clone = copy_of(world, 1, sizeof *world);
    clone->guides = new_guides();
    DETACH(clone->objects);
    DETACH(clone->players);
    for (Tcl_Size i = 0; i < clone->objects.count; i++) {
        if (clone->objects.items[i] != NULL) {
            clone->objects.items[i]->references++;
        }
    }
    value_retain(clone->archive);
    value_retain(clone->epoch);
    clone->verb_cache = NULL;
    if (clone->has_waifs) {
        copy_waifs(clone);
    }
    return clone;
}

Object *world_add_object(World *world, ObjectId id)
{
    while (world->objects.count <= id) {
        ARRAY_PUSH(world->objects, NULL);
    }
    Object *const object = memory_new(sizeof *object);
    object->references = 1;
    object->id = id;
    object->owner = object->location = NOTHING;
    object->serial = ++world->last_serial;
    object->name = value_retain(world->commons->empty_string);
    object->last_move = value_retain(world->commons->empty_map);
    world->objects.items[id] = object;
    return object;
}

void world_drop_object(World *world, ObjectId id)
{
    release_object(world->objects.items[id]);
    world->objects.items[id] = NULL;
    world_forget_verbs(world);
}

void world_forget_verbs(World *world)
{
    value_store(&world->epoch, list_of(0, NULL));
}

Tcl_Size ids_find(const IdArray *ids, ObjectId id)
{
    /* From both ends: things are mostly undone in the order that they were done, or its reverse. */
    for (Tcl_Size first = 0, last = ids->count - 1; first <= last; first++, last--) {
        if (ids->items[first] == id || ids->items[last] == id) {
            return ids->items[first] == id ? first : last;
        }
    }
    return -1;
}

void ids_remove(IdArray *ids, ObjectId id)
{
    const Tcl_Size index = ids_find(ids, id);
    if (index >= 0) {
        ARRAY_REMOVE(*ids, index);
    }
}

Value ids_to_list(Meter *meter, const IdArray *ids)
{
    const Value list = list_new(meter, ids->count);
    for (Tcl_Size i = 0; i < ids->count && !value_failed(list); i++) {
        if (ids->items[i] != NOTHING) {
            list_push(list.list, value_obj(ids->items[i]));
        }
    }
    return list;
}
