#include "world/world.h"

#include "value/list.h"
#include "value/waif.h"
#include "world/ownership.h"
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
    world->far_owners = value_retain(commons->empty_map);
    world->epoch = list_of(0, NULL);
    return world;
}

static void free_parents(Object *object)
{
    if (object->parents.items != &object->sole_parent) {
        free(object->parents.items);
    }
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
    free_parents(object);
    free(object->children.items);
    free(object->contents.items);
    free(object->anonymous_children.items);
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
    ownership_drop_index(world);
    census_free(&world->census);
    for (Tcl_Size i = 0; i < world_count_entries(world); i++) {
        release_object((Object *)world_nth_object(world, i));
    }
    for (Tcl_Size i = 0; i < world->stamps.count; i++) {
        value_release(world->stamps.items[i]);
    }
    free(world->stamps.items);
    verb_cache_free(world->verb_cache);
    value_release(world->archive);
    value_release(world->far_owners);
    value_release(world->epoch);
    free(world->objects.items);
    free(world->anonymous.items);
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

void world_put_parents(Object *object, const IdArray *parents)
{
    free_parents(object);
    object->parents = *parents;
    if (parents->count == 1) {
        object->sole_parent = parents->items[0];
        object->parents = (IdArray){.items = &object->sole_parent, .count = 1};
    } else {
        DETACH(object->parents);
    }
}

void world_restamp(World *world, ObjectId id)
{
    if (id_is_anonymous(id)) {
        return;
    }
    while (world->stamps.count <= id / STAMPED_RUN) {
        ARRAY_PUSH(world->stamps, list_of(0, NULL));
    }
    Value *const stamp = &world->stamps.items[id / STAMPED_RUN];
    if (*stamp->references > 1) {
        value_store(stamp, list_of(0, NULL));
    }
}

Object *world_unshare(World *world, ObjectId id)
{
    world_restamp(world, id);
    Object **const entry = world_entry(world, id);
    Object *const object = copy_of(*entry, 1, sizeof *object);
    object->parents = (IdArray){0};
    world_put_parents(object, &(*entry)->parents);
    (*entry)->references--;
    *entry = object;
    object->references = 1;
    DETACH(object->children);
    DETACH(object->contents);
    DETACH(object->anonymous_children);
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

static void copy_anons(World *world, const Census *original, WaifCopier *copier)
{
    Census *const census = &world->census;
    census->anons = original->anons;
    census->vacancies = original->vacancies;
    DETACH(census->anons);
    DETACH(census->vacancies);
    for (Tcl_Size i = 0; i < census->anons.count; i++) {
        if (census->anons.items[i] != NULL) {
            Anon *const copy = copy_of(original->anons.items[i], 1, sizeof *copy);
            copy->references = 2; /* the copier's, and one until the copier has gone */
            copy->census = census;
            census->anons.items[i] = copy;
            world->anonymous.items[i]->references++;
            waif_copier_substitute(copier, value_anon(original->anons.items[i]), value_anon(copy));
        }
    }
}

static void copy_slots(World *world, ObjectId id, WaifCopier *copier)
{
    for (Tcl_Size i = 0; i < world_any_object(world, id)->slots.count; i++) {
        const Value value = world_any_object(world, id)->slots.items[i].value;
        const Value copy = waif_copier_copy(copier, value);
        if (value_is_counted(value) && !value_is_same(value, copy)) {
            value_store(&world_edit(world, id)->slots.items[i].value, value_retain(copy));
        }
    }
}

/* Waifs and anonymous objects change where they lie, so a clone needs its own. */
static void copy_census(World *world, const Census *original)
{
    Census *const census = &world->census;
    WaifCopier copier;
    waif_copier_init(&copier, world->commons, census);
    copy_anons(world, original, &copier);
    for (Tcl_Size i = 0; i < world_count_entries(world); i++) {
        if (world_nth_object(world, i) != NULL) {
            copy_slots(world, world_nth_object(world, i)->id, &copier);
        }
    }
    value_store(&world->archive, value_retain(waif_copier_copy(&copier, world->archive)));
    for (Tcl_Size i = original->next_pending; i < original->pending.count; i++) {
        ARRAY_PUSH(census->pending,
                   value_retain(waif_copier_copy(&copier, original->pending.items[i])));
    }
    for (Tcl_Size i = 0; i < original->dropped.count; i++) {
        ARRAY_PUSH(census->dropped,
                   value_retain(waif_copier_copy(&copier, original->dropped.items[i])));
    }
    waif_copier_free(&copier);
    /* One that only a task held is left for the collector: to a save, it has not been let go. */
    for (Tcl_Size i = 0; i < census->anons.count; i++) {
        if (census->anons.items[i] != NULL && --census->anons.items[i]->references == 0) {
            world->collection.is_requested = true;
        }
    }
}

World *world_clone(const World *world)
{
    /* So a shared object never has gaps. */
    roster_close_gaps(world);
    World *const clone = copy_of(world, 1, sizeof *world);
    clone->guides = new_guides();
    DETACH(clone->objects);
    DETACH(clone->players);
    DETACH(clone->stamps);
    for (Tcl_Size i = 0; i < clone->stamps.count; i++) {
        value_retain(clone->stamps.items[i]);
    }
    for (Tcl_Size i = 0; i < clone->objects.count; i++) {
        if (clone->objects.items[i] != NULL) {
            clone->objects.items[i]->references++;
        }
    }
    value_retain(clone->archive);
    value_retain(clone->far_owners);
    value_retain(clone->epoch);
    clone->verb_cache = NULL;
    clone->holdings = NULL;
    clone->census = (Census){0};
    if (census_count_anons(&world->census) + world->census.waifs.count > 0) {
        DETACH(clone->anonymous);
        copy_census(clone, &world->census);
    } else {
        clone->anonymous = (ObjectTable){0};
    }
    return clone;
}

Object *world_add_object(World *world, ObjectId id)
{
    ObjectTable *const table = id_is_anonymous(id) ? &world->anonymous : &world->objects;
    while (table->count <= id % FIRST_ANONYMOUS_ID) {
        ARRAY_PUSH(*table, NULL);
    }
    Object *const object = memory_new(sizeof *object);
    object->references = 1;
    object->id = id;
    object->owner = object->location = NOTHING;
    object->serial = ++world->last_serial;
    object->name = value_retain(world->commons->empty_string);
    object->last_move = value_retain(world->commons->empty_map);
    *world_entry(world, id) = object;
    world_restamp(world, id);
    return object;
}

void world_drop_object(World *world, ObjectId id)
{
    Object *const object = *world_entry(world, id);
    if (object_bears_on_lookups(object)) {
        world_forget_verbs(world);
    }
    *world_entry(world, id) = NULL;
    world_restamp(world, id);
    release_object(object);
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
