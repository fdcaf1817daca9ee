/* Imports what an object has besides properties and verbs. */
#include "database/formats.h"
#include "folder/import_parts.h"
#include "folder/schema.h"
#include "value/list.h"
#include "world/hierarchy.h"
#include "world/object.h"
#include "world/ownership.h"
#include "world/roster.h"

static const DefAttribute *attribute_of(const Subject *subject, const char *name)
{
    return def_attribute(subject->file, &subject->block->attributes, name);
}

static bool refuse(Import *import, const Subject *subject, const DefAttribute *attribute,
                   const char *complaint)
{
    return def_fail(import->set, subject->file, attribute->value.span, "%s", complaint);
}

static bool refuse_invalid(Import *import, const Subject *subject, const DefAttribute *attribute,
                           ObjectId id)
{
    return def_fail(import->set, subject->file, attribute->value.span,
                    "#%" PRId64 " is not a valid object", id);
}

static Tcl_Size count_of(Value parents)
{
    return parents.type == TYPE_LIST ? parents.list->length
                                     : parents.type != TYPE_OBJ || parents.integer != NOTHING;
}

static Value parent_at(Value parents, Tcl_Size index)
{
    return parents.type == TYPE_LIST ? list_at(parents.list, index) : parents;
}

Value import_parents(Import *import, const Subject *subject, const DefAttribute *attribute)
{
    const Value parents = import_value(import, subject, &attribute->value);
    bool is_ok =
        !value_failed(parents) && (count_of(parents) <= MOST_PARENTS ||
                                   def_fail(import->set, subject->file, attribute->value.span,
                                            "an object may have at most %d parents", MOST_PARENTS));
    for (Tcl_Size i = 0; is_ok && i < count_of(parents); i++) {
        const Value parent = parent_at(parents, i);
        is_ok = parent.type != TYPE_OBJ
                    ? refuse(import, subject, attribute, "expected an object or a list of objects")
                    : world_is_valid(import->world, parent.integer) ||
                          refuse_invalid(import, subject, attribute, parent.integer);
        for (Tcl_Size j = 0; is_ok && j < i; j++) {
            is_ok = parent_at(parents, j).integer != parent.integer ||
                    refuse(import, subject, attribute, "a parent is given twice");
        }
    }
    return value_if(is_ok, parents);
}

static bool set_parents(Import *import, const Subject *subject, const DefAttribute *attribute)
{
    World *const world = import->world;
    const Value parents = import_parents(import, subject, attribute);
    if (value_failed(parents)) {
        return false;
    }
    const Object *const object = world_any_object(world, subject->id);
    bool is_same = object->parents.count == count_of(parents) &&
                   object->has_parent_list == (parents.type == TYPE_LIST);
    bool is_ok = true;
    for (Tcl_Size i = 0; is_ok && i < count_of(parents); i++) {
        const ObjectId parent = parent_at(parents, i).integer;
        is_same = is_same && object->parents.items[i] == parent;
        is_ok = (parent != subject->id && (object->children.count == 0 ||
                                           !hierarchy_descends(world, parent, subject->id))) ||
                refuse(import, subject, attribute, "the object would be its own ancestor");
    }
    if (is_ok && !is_same) {
        is_ok = !object_parents_clash(world, subject->id, parents) ||
                refuse(import, subject, attribute, "two properties would have one name");
    }
    if (is_ok && !is_same) {
        object_set_parents(world, subject->id, parents);
    }
    value_release(parents);
    return is_ok;
}

static void set_flags(World *world, ObjectId id, unsigned flags)
{
    if (!id_is_anonymous(id)) {
        object_set_player(world, id, (flags & FLAG_PLAYER) != 0);
    }
    world_edit(world, id)->flags = flags;
}

static bool import_flags(Import *import, const Subject *subject)
{
    unsigned flags = world_any_object(import->world, subject->id)->flags;
    const DefAttribute *const stray = attribute_of(subject, "other_flags");
    unsigned bits = 0;
    if (stray != NULL && !def_flags(import->set, subject->file, &stray->value, "", &bits)) {
        return false;
    }
    if ((bits & ~(unsigned)ALL_OBJECT_FLAGS) != 0) {
        return refuse(import, subject, stray, "no server has such flags");
    }
    flags |= bits;
    for (Tcl_Size i = 0; i < FLAG_ATTRIBUTE_COUNT; i++) {
        const DefAttribute *const attribute = attribute_of(subject, flag_attributes[i].name);
        if (attribute == NULL) {
            continue;
        }
        const Value value = import_value(import, subject, &attribute->value);
        if (value.type != TYPE_BOOL && value.type != TYPE_INT) {
            value_release(value);
            return refuse(import, subject, attribute, "expected true or false");
        }
        flags = value.integer != 0 ? flags | flag_attributes[i].flag
                                   : flags & ~(unsigned)flag_attributes[i].flag;
    }
    set_flags(import->world, subject->id, flags);
    return true;
}

/* `type` is TYPE_NONE where any will do. */
static bool import_field(Import *import, const Subject *subject, const char *name, Type type,
                         Value *field)
{
    const DefAttribute *const attribute = attribute_of(subject, name);
    if (attribute == NULL) {
        return true;
    }
    const Value value = type == TYPE_NONE
                            ? import_value(import, subject, &attribute->value)
                            : def_typed_value(import->set, subject->file, &attribute->value,
                                              &import->resolver, type);
    if (!value_failed(value)) {
        value_store(field, value);
    }
    return !value_failed(value);
}

/* In a world without a wizard, it is the object itself. */
static ObjectId default_owner(const Import *import, ObjectId id)
{
    return import->first_wizard != NOTHING || id_is_anonymous(id) ? import->first_wizard : id;
}

bool import_owner(Import *import, const Subject *subject)
{
    const DefSource source = import_source(import, subject);
    Object *const object = world_edit(import->world, subject->id);
    if (subject->is_new && attribute_of(subject, "owner") == NULL) {
        object->owner = default_owner(import, subject->id);
    }
    if (!read_object_attribute(&source, &subject->block->attributes, "owner", &object->owner)) {
        return false;
    }
    ownership_note(import->world, object->owner, subject->id);
    return true;
}

bool import_attributes(Import *import, const Subject *subject)
{
    const DefSource source = import_source(import, subject);
    Object *const object = world_edit(import->world, subject->id);
    const DefAttribute *const parent = attribute_of(subject, "parent");
    return read_only_object_attributes(&source, subject->block) &&
           import_field(import, subject, "name", TYPE_STR, &object->name) &&
           import_field(import, subject, "last_move", TYPE_NONE, &object->last_move) &&
           import_flags(import, subject) &&
           (parent == NULL || set_parents(import, subject, parent));
}

static bool is_within(const World *world, ObjectId place, ObjectId id)
{
    while (place != id && world_is_valid(world, place)) {
        place = world_object(world, place)->location;
    }
    return place == id;
}

/* All that is to move first leaves, so that two objects can change places. */
static bool move(Import *import, const Subject *subject, bool is_leaving)
{
    World *const world = import->world;
    const DefAttribute *const attribute = attribute_of(subject, "location");
    const Object *const object = world_object(world, subject->id);
    ObjectId place = object->location;
    const DefSource source = import_source(import, subject);
    if (!read_object_attribute(&source, &subject->block->attributes, "location", &place)) {
        return false;
    }
    if (place == object->location) {
        return true;
    }
    if (place != NOTHING && !world_is_valid(world, place)) {
        return refuse_invalid(import, subject, attribute, place);
    }
    if (!is_leaving && (place == subject->id ||
                        (object->contents.count > 0 && is_within(world, place, subject->id)))) {
        return refuse(import, subject, attribute, "the object would be inside itself");
    }
    object_move(world, subject->id, is_leaving ? NOTHING : place, 0);
    return true;
}

bool import_locations(Import *import)
{
    const Tcl_Size count = import->objects.count;
    bool is_ok = true;
    for (Tcl_Size i = 0; is_ok && i < 2 * count; i++) {
        is_ok = move(import, &import->objects.items[i % count], i < count);
    }
    return is_ok;
}

static bool is_member(const World *world, Value value, ObjectId holder, bool of_children)
{
    const Object *const object = value.type == TYPE_OBJ ? world_object(world, value.integer) : NULL;
    return object != NULL &&
           (of_children ? ids_find(&object->parents, holder) >= 0 : object->location == holder);
}

static int compare_ids(const void *left, const void *right)
{
    return (*(const ObjectId *)left > *(const ObjectId *)right) -
           (*(const ObjectId *)left < *(const ObjectId *)right);
}

/* The members that the list names come first, then the rest by number. It makes none a member. */
static bool order_roster(Import *import, const Subject *subject, const char *name, bool of_children)
{
    World *const world = import->world;
    Value list = VALUE_NONE;
    if (!import_field(import, subject, name, TYPE_LIST, &list)) {
        return false;
    }
    if (list.type == TYPE_NONE && !subject->is_new) {
        return true;
    }
    list = list.type == TYPE_NONE ? list_of(0, NULL) : list;
    Object *const object = world_edit(world, subject->id);
    IdArray *const roster = of_children ? &object->children : &object->contents;
    roster_close_gaps(world);
    if (roster->count > 1) {
        qsort(roster->items, (size_t)roster->count, sizeof(ObjectId), compare_ids);
    }
    Tcl_HashTable placed;
    Tcl_InitHashTable(&placed, TCL_ONE_WORD_KEYS);
    IdArray ordered = {0};
    for (Tcl_Size i = 0; i < list.list->length + roster->count; i++) {
        const Value value = i < list.list->length ? list_at(list.list, i)
                                                  : value_obj(roster->items[i - list.list->length]);
        int is_new = 0;
        if (is_member(world, value, subject->id, of_children)) {
            Tcl_CreateHashEntry(&placed, world_object(world, value.integer), &is_new);
        }
        if (is_new) {
            ARRAY_PUSH(ordered, value.integer);
        }
    }
    free(roster->items);
    *roster = ordered;
    Tcl_DeleteHashTable(&placed);
    value_release(list);
    return true;
}

bool import_order(Import *import, const Subject *subject)
{
    return order_roster(import, subject, "children", true) &&
           order_roster(import, subject, "contents", false);
}
