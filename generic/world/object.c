#include "world/object.h"

#include "value/list.h"
#include "world/hierarchy.h"
#include "world/ownership.h"
#include "world/property.h"
#include "world/roster.h"

static IdArray ids_of(Value parents)
{
    IdArray ids = {0};
    for (Tcl_Size i = 0; parents.type == TYPE_LIST && i < parents.list->length; i++) {
        ARRAY_PUSH(ids, list_at(parents.list, i).integer);
    }
    if (parents.type == TYPE_OBJ && parents.integer != NOTHING) {
        ARRAY_PUSH(ids, parents.integer);
    }
    return ids;
}

/* The roster of a parent in which a child belongs. */
static IdArray *siblings(World *world, ObjectId parent, ObjectId child)
{
    Object *const object = world_edit(world, parent);
    return id_is_anonymous(child) ? &object->anonymous_children : &object->children;
}

static void relink(World *world, ObjectId id, IdArray parents)
{
    Object *const object = world_edit(world, id);
    const bool mattered = object_bears_on_lookups(object);
    for (Tcl_Size i = 0; i < object->parents.count; i++) {
        roster_remove(world, siblings(world, object->parents.items[i], id), id);
    }
    for (Tcl_Size i = 0; i < parents.count; i++) {
        roster_add(world, siblings(world, parents.items[i], id), id, 0);
    }
    world_put_parents(object, &parents);
    if (mattered || object_heads_lookups(object)) {
        world_forget_verbs(world);
    }
}

static void replace_parents(World *world, ObjectId id, TAKEN IdArray parents)
{
    const Reshaping reshaping = property_begin_reshaping(world, id);
    relink(world, id, parents);
    free(parents.items);
    property_end_reshaping(world, reshaping);
}

void object_set_parents(World *world, ObjectId id, Value parents)
{
    Object *const object = world_edit(world, id);
    object->has_parent_list = parents.type == TYPE_LIST;
    if (object->parents.count + object->slots.count > 0 || object_bears_on_lookups(object)) {
        replace_parents(world, id, ids_of(parents));
        return;
    }
    /* As every new object is. */
    if (object->has_parent_list) {
        const IdArray ids = ids_of(parents);
        relink(world, id, ids);
        free(ids.items);
    } else {
        relink(world, id,
               (IdArray){.items = &parents.integer, .count = parents.integer != NOTHING});
    }
    property_inherit(world, id);
}

/* Whether an object has a property of the same name as another's, from a different definition. */
static bool layouts_clash(World *world, ObjectId one, ObjectId other)
{
    const Layout *const layout = layout_of(world, one);
    for (Tcl_Size i = 0; i < layout->count; i++) {
        const PropertyDefinition *const definition = &layout->entries[i].definition;
        const Tcl_Size index = property_find(world, other, definition->name.text);
        if (index != NO_PROPERTY &&
            layout_of(world, other)->entries[index].definition.serial != definition->serial) {
            return true;
        }
    }
    return false;
}

static bool member_clashes(World *world, const Object *member, const IdArray *parents)
{
    for (Tcl_Size i = 0; i < member->definitions.count; i++) {
        for (Tcl_Size j = 0; j < parents->count; j++) {
            if (property_find(world, parents->items[j], member->definitions.items[i].name.text) !=
                NO_PROPERTY) {
                return true;
            }
        }
    }

    return false;
}

bool object_parents_clash(World *world, ObjectId id, Value parents)
{
    if (id == NOTHING && parents.type != TYPE_LIST) {
        return false;
    }
    const IdArray ids = ids_of(parents);
    const IdArray family = id == NOTHING ? (IdArray){0} : hierarchy_top_down(world, id);
    bool clashes = false;
    for (Tcl_Size i = 1; i < ids.count && !clashes; i++) {
        for (Tcl_Size j = 0; j < i && !clashes; j++) {
            clashes = layouts_clash(world, ids.items[i], ids.items[j]);
        }
    }
    for (Tcl_Size i = 0; i < family.count && !clashes; i++) {
        clashes = member_clashes(world, world_any_object(world, family.items[i]), &ids);
    }
    free(ids.items);
    free(family.items);
    return clashes;
}

void object_move(World *world, ObjectId id, ObjectId where, int64_t position)
{
    const ObjectId from = world_object(world, id)->location;
    if (world_is_valid(world, from)) {
        roster_remove(world, &world_edit(world, from)->contents, id);
    }
    if (where != NOTHING) {
        roster_add(world, &world_edit(world, where)->contents, id, position);
    }
    world_edit(world, id)->location = where;
}

void object_set_player(World *world, ObjectId id, bool is_player)
{
    if (is_player == world_has_flag(world, id, FLAG_PLAYER)) {
        return;
    }
    world_edit(world, id)->flags ^= FLAG_PLAYER;
    if (is_player) {
        roster_add(world, &world->players, id, 0);
    } else {
        roster_remove(world, &world->players, id);
    }
}

/* A child's parents, with `lost` replaced by its own. */
static IdArray parents_without(const Object *child, const Object *lost)
{
    IdArray parents = {0};
    for (Tcl_Size i = 0; i < child->parents.count; i++) {
        const IdArray itself = {&child->parents.items[i], 1, 1};
        const IdArray *const heirs = child->parents.items[i] == lost->id ? &lost->parents : &itself;
        for (Tcl_Size j = 0; j < heirs->count; j++) {
            if (ids_find(&parents, heirs->items[j]) < 0) {
                ARRAY_PUSH(parents, heirs->items[j]);
            }
        }
    }
    return parents;
}

void object_destroy(World *world, ObjectId id)
{
    const Object *const object = world_edit(world, id);
    while (object->contents.count > 0) {
        object_move(world, object->contents.items[object->contents.count - 1], NOTHING, 0);
    }
    object_move(world, id, NOTHING, 0);
    while (object->children.count + object->anonymous_children.count > 0) {
        const IdArray *const children =
            object->children.count > 0 ? &object->children : &object->anonymous_children;
        Object *const child = world_edit(world, roster_first(world, children));
        child->has_parent_list = child->has_parent_list || object->has_parent_list;
        replace_parents(world, child->id, parents_without(child, object));
    }
    relink(world, id, (IdArray){0});
    object_set_player(world, id, false);
    world_drop_object(world, id);
    if (!world_is_lambda(world)) {
        ownership_forfeit(world, id);
    }
}

static void rename_in(IdArray *ids, ObjectId from, ObjectId to)
{
    const Tcl_Size index = ids_find(ids, from);
    if (index >= 0) {
        ids->items[index] = to;
    }
}

static void renumber_relations(World *world, const Object *object, ObjectId from)
{
    for (Tcl_Size i = 0; i < object->parents.count; i++) {
        rename_in(&world_edit(world, object->parents.items[i])->children, from, object->id);
    }
    for (Tcl_Size i = 0; i < object->children.count; i++) {
        rename_in(&world_edit(world, object->children.items[i])->parents, from, object->id);
    }
    for (Tcl_Size i = 0; i < object->anonymous_children.count; i++) {
        rename_in(&world_edit(world, object->anonymous_children.items[i])->parents, from,
                  object->id);
    }
    for (Tcl_Size i = 0; i < object->contents.count; i++) {
        world_edit(world, object->contents.items[i])->location = object->id;
    }
    if (world_is_valid(world, object->location)) {
        rename_in(&world_edit(world, object->location)->contents, from, object->id);
    }
    rename_in(&world->players, from, object->id);
}

void object_renumber(World *world, ObjectId id, ObjectId to)
{
    roster_close_gaps(world);
    Reshaping reshaping = property_begin_reshaping(world, id);
    Object *const object = world_edit(world, id);
    world->objects.items[id] = NULL;
    world->objects.items[to] = object;
    world_restamp(world, id);
    world_restamp(world, to);
    object->id = reshaping.objects.items[0] = to;
    renumber_relations(world, object, id);
    property_end_reshaping(world, reshaping);
    ownership_renumber(world, id, to);
    world_forget_verbs(world);
}
