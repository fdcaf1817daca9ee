#include "world/property.h"

#include "value/list.h"
#include "value/text.h"
#include "world/hierarchy.h"
#include "world/ownership.h"

#include <string.h>

const char *attribute_name(Attribute attribute)
{
    static const char *const names[] = {
#define X(name, spelling) spelling,
        MOO_ATTRIBUTES(X)
#undef X
    };
    return names[attribute];
}

Attribute attribute_named(Tcl_Obj *name)
{
    const Tcl_Size size = text_size(name);
#define X(attribute, spelling)                                                                    \
    if (size == (Tcl_Size)sizeof(spelling) - 1 && bytes_are_alike(name->bytes, spelling, size)) { \
        return ATTRIBUTE_##attribute;                                                             \
    }
    MOO_ATTRIBUTES(X)
#undef X
    return NO_ATTRIBUTE;
}

Tcl_Size property_find(World *world, ObjectId id, Tcl_Obj *name)
{
    world->work += text_size(name) / 8;
    return layout_find_text(layout_of(world, id), name);
}

NEVER_INLINE const Object *property_giver(World *world, const Object *object, Tcl_Size *index)
{
    const LayoutEntry *const entry = &layout_of(world, object->id)->entries[*index];
    for (Tcl_Size i = 0; i < object->parents.count; i++) {
        *index = layout_index_of(layout_of(world, object->parents.items[i]), entry, 0);
        if (*index != NO_PROPERTY) {
            return world_object(world, object->parents.items[i]);
        }
    }
    return NULL;
}

/* The same, quickly. Under one parent a property keeps its index. */
static ALWAYS_INLINE const Object *inherited_from(World *world, const Object *object,
                                                  Tcl_Size *index)
{
    if (UNLIKELY(object->parents.count != 1)) {
        return property_giver(world, object, index);
    }
    const Object *const parent = world->objects.items[object->parents.items[0]];
    return *index < parent->slots.count ? parent : NULL;
}

BORROWED Value property_value_afar(World *world, const Object *object, Tcl_Size index)
{
    while (object != NULL && object->slots.items[index].value.type == TYPE_CLEAR) {
        object = inherited_from(world, object, &index);
        world->work++;
    }
    return object == NULL ? value_int(0) : object->slots.items[index].value;
}

BORROWED Value property_peek(World *world, ObjectId id, const char *name)
{
    const Tcl_Size index = world_is_valid(world, id)
                               ? layout_find(layout_of(world, id), name, (Tcl_Size)strlen(name))
                               : NO_PROPERTY;
    return index == NO_PROPERTY ? VALUE_NONE
                                : property_value(world, world_object(world, id), index);
}

bool property_is_taken(World *world, ObjectId id, Tcl_Obj *name)
{
    const IdArray family = hierarchy_top_down(world, id);
    bool is_taken =
        attribute_named(name) != NO_ATTRIBUTE || property_find(world, id, name) != NO_PROPERTY;
    for (Tcl_Size i = 1; i < family.count && !is_taken; i++) {
        const Object *const member = world_any_object(world, family.items[i]);
        is_taken = member->definitions.count > 0 &&
                   property_is_own(member, property_find(world, member->id, name));
    }
    free(family.items);
    return is_taken;
}

Reshaping property_begin_reshaping(World *world, ObjectId id)
{
    Reshaping reshaping = {hierarchy_top_down(world, id), NULL};
    reshaping.layouts = memory_new((size_t)reshaping.objects.count * sizeof(Layout *));
    for (Tcl_Size i = 0; i < reshaping.objects.count; i++) {
        world_edit(world, reshaping.objects.items[i]);
        layout_of(world, reshaping.objects.items[i]);
    }
    for (Tcl_Size i = 0; i < reshaping.objects.count; i++) {
        Object *const object = world_edit(world, reshaping.objects.items[i]);
        reshaping.layouts[i] = object->layout;
        object->layout = NULL;
    }
    return reshaping;
}

PropertySlot property_slot_from(World *world, const Object *heir, const PropertySlot *given)
{
    const bool follows_heir = (given->flags & PROPERTY_CHOWN) != 0;
    return (PropertySlot){value_mark(TYPE_CLEAR),
                          follows_heir ? slot_owner_code(world, heir->owner) : given->owner_code,
                          given->flags};
}

PropertySlot property_inherited_slot(World *world, const Object *object, Tcl_Size index)
{
    const Object *const giver = inherited_from(world, object, &index);
    return giver == NULL
               ? (PropertySlot){value_mark(TYPE_CLEAR), slot_owner_code(world, object->owner), 0}
               : property_slot_from(world, object, &giver->slots.items[index]);
}

static PropertySlot new_slot(World *world, const Object *object, Tcl_Size index)
{
    const PropertySlot slot = property_inherited_slot(world, object, index);
    ownership_note(world, slot_owner(world, &slot), object->id);
    return slot;
}

static void carry_over(World *world, Object *object, const Layout *old)
{
    const Layout *const layout = layout_of(world, object->id);
    PropertySlot *const slots = memory_resize(NULL, (size_t)layout->count * sizeof *slots);
    Tcl_Size next = 0;
    for (Tcl_Size i = 0; i < layout->count; i++) {
        const Tcl_Size index = layout_index_of(old, &layout->entries[i], next);
        if (index == NO_PROPERTY) {
            slots[i] = new_slot(world, object, i);
        } else {
            slots[i] = object->slots.items[index];
            object->slots.items[index].value = VALUE_NONE;
            next = index + 1;
        }
    }
    for (Tcl_Size i = 0; i < object->slots.count; i++) {
        value_release(object->slots.items[i].value);
    }
    free(object->slots.items);
    object->slots.items = slots;
    object->slots.count = object->slots.capacity = layout->count;
    world->work += layout->count;
}

void property_end_reshaping(World *world, TAKEN Reshaping reshaping)
{
    for (Tcl_Size i = 0; i < reshaping.objects.count; i++) {
        carry_over(world, world_edit(world, reshaping.objects.items[i]), reshaping.layouts[i]);
        layout_release(reshaping.layouts[i]);
    }
    free(reshaping.objects.items);
    free(reshaping.layouts);
}

void property_inherit(World *world, ObjectId id)
{
    Object *const object = world_edit(world, id);
    layout_release(object->layout);
    object->layout = NULL;
    const Tcl_Size count = layout_of(world, id)->count;
    object->slots.items = memory_resize(object->slots.items, (size_t)count * sizeof(PropertySlot));
    object->slots.count = object->slots.capacity = count;
    for (Tcl_Size i = 0; i < count; i++) {
        object->slots.items[i] = new_slot(world, object, i);
    }
    world->work += count;
}

/* A definer and its descendants, whose layouts are changed in place to save making them anew. */
typedef struct {
    Object *object;
    Tcl_Size end;      /* of the definer's run of slots */
    bool edits_layout; /* for all the members that share it */
} Member;

typedef ARRAY(Member) Family;

/* `name` is one that is to come, or TYPE_NONE; `room` is how many entries are to be added. */
static bool can_edit(const Layout *layout, Value name, Tcl_Size room)
{
    return layout->references == 0 && !layout->hides && layout->count + room <= layout->capacity &&
           (name.type == TYPE_NONE ||
            layout_find(layout, text_bytes(name.text), text_size(name.text)) == NO_PROPERTY);
}

/* Parents come first. It is empty if the change needs a reshaping, as after a clone. */
static Family gather_family(World *world, ObjectId id, Value name, Tcl_Size room)
{
    Family family = {0};
    if (world_any_object(world, id)->definitions.count == 0) {
        return family;
    }
    const IdArray ids = hierarchy_top_down(world, id);
    const Layout *const own = layout_of(world, id);
    for (Tcl_Size i = 0; i < ids.count; i++) {
        Object *const object = world_edit(world, ids.items[i]);
        const Layout *const layout = layout_of(world, object->id);
        const Tcl_Size end =
            layout_index_of(layout, &own->entries[own->count - 1], own->count - 1) + 1;
        ARRAY_PUSH(family, ((Member){object, end, false}));
        world->work += layout->count - end;
    }
    free(ids.items);
    /* With the members' references set aside, any that is left is an outsider's. */
    for (Tcl_Size i = 0; i < family.count; i++) {
        family.items[i].object->layout->references--;
    }
    bool is_editable = true;
    for (Tcl_Size i = 0; i < family.count; i++) {
        is_editable = is_editable && can_edit(family.items[i].object->layout, name, room);
    }
    for (Tcl_Size i = 0; i < family.count; i++) {
        family.items[i].edits_layout = family.items[i].object->layout->references++ == 0;
    }
    family.count = is_editable ? family.count : 0;
    return family;
}

static void insert_slot(Object *object, Tcl_Size index, PropertySlot slot)
{
    if (object->slots.count == object->slots.capacity) {
        object->slots.capacity = object->layout->capacity;
        object->slots.items =
            memory_resize(object->slots.items, (size_t)object->slots.capacity * sizeof slot);
    }
    memmove(object->slots.items + index + 1, object->slots.items + index,
            (size_t)(object->slots.count++ - index) * sizeof slot);
    object->slots.items[index] = slot;
}

static void add_by_reshaping(World *world, ObjectId id, PropertyDefinition definition,
                             PropertySlot slot)
{
    Reshaping reshaping = property_begin_reshaping(world, id);
    Object *const object = world_edit(world, id);
    ARRAY_PUSH(object->definitions, definition);
    /* Its own properties come last, so the definer needs only one more slot. */
    ARRAY_PUSH(object->slots, slot);
    layout_release(reshaping.layouts[0]);
    reshaping.layouts[0] = (Layout *)layout_of(world, id);
    reshaping.layouts[0]->references++;
    property_end_reshaping(world, reshaping);
}

void property_add(World *world, ObjectId id, Value name, PropertySlot slot)
{
    const PropertyDefinition definition = {value_retain(name), ++world->last_serial};
    const Family family = gather_family(world, id, name, 1);
    value_retain(slot.value);
    ownership_note(world, slot_owner(world, &slot), id);
    if (family.count == 0) {
        add_by_reshaping(world, id, definition, slot);
    } else {
        ARRAY_PUSH(family.items[0].object->definitions, definition);
    }
    for (Tcl_Size i = 0; i < family.count; i++) {
        const Member member = family.items[i];
        if (member.edits_layout) {
            layout_insert(member.object->layout, member.end, definition, id);
        }
        insert_slot(member.object, member.end,
                    i == 0 ? slot : new_slot(world, member.object, member.end));
    }
    free(family.items);
}

void property_delete(World *world, ObjectId id, Tcl_Size index)
{
    const Family family = gather_family(world, id, VALUE_NONE, 0);
    const Reshaping reshaping =
        family.count == 0 ? property_begin_reshaping(world, id) : (Reshaping){0};
    Object *const object = world_edit(world, id);
    const Tcl_Size from_end = object->slots.count - index;
    PropertyDefinition *const doomed =
        &object->definitions.items[object->definitions.count - from_end];
    value_release(doomed->name);
    if (family.count == 0) {
        /* Where two have one name, their order decides which is hidden. */
        ARRAY_REMOVE(object->definitions, doomed - object->definitions.items);
    } else {
        *doomed = object->definitions.items[--object->definitions.count];
        world->is_shuffled = true;
    }
    for (Tcl_Size i = 0; i < family.count; i++) {
        const Member member = family.items[i];
        PropertySlot *const slots = member.object->slots.items;
        if (member.edits_layout) {
            layout_remove(member.object->layout, member.end - from_end, member.end);
        }
        value_release(slots[member.end - from_end].value);
        slots[member.end - from_end] = slots[member.end - 1];
        ARRAY_REMOVE(member.object->slots, member.end - 1);
    }
    property_end_reshaping(world, reshaping);
    free(family.items);
}

void property_rename(World *world, ObjectId id, Tcl_Size index, Value name)
{
    const bool is_respelling = property_find(world, id, name.text) == index;
    const Family family = gather_family(world, id, is_respelling ? VALUE_NONE : name, 0);
    const Reshaping reshaping =
        family.count == 0 ? property_begin_reshaping(world, id) : (Reshaping){0};
    Object *const object = world_edit(world, id);
    const Tcl_Size from_end = object->slots.count - index;
    value_store(&object->definitions.items[object->definitions.count - from_end].name,
                value_retain(name));
    for (Tcl_Size i = 0; i < family.count; i++) {
        const Member member = family.items[i];
        if (member.edits_layout) {
            layout_rename(member.object->layout, member.end - from_end, name);
        }
    }
    property_end_reshaping(world, reshaping);
    free(family.items);
}

static int compare_serials(const void *one, const void *other)
{
    const int64_t a = ((const PropertyDefinition *)one)->serial;
    const int64_t b = ((const PropertyDefinition *)other)->serial;
    return (a > b) - (a < b);
}

static bool is_in_order(const Object *object)
{
    for (Tcl_Size i = 1; i < object->definitions.count; i++) {
        if (object->definitions.items[i - 1].serial > object->definitions.items[i].serial) {
            return false;
        }
    }
    return true;
}

Value property_names(Meter *meter, const Object *object)
{
    const size_t count = (size_t)object->definitions.count;
    const PropertyDefinition *definitions = object->definitions.items;
    PropertyDefinition *sorted = NULL;
    if (!is_in_order(object)) {
        sorted = memory_resize(NULL, count * sizeof *sorted);
        qsort(memcpy(sorted, definitions, count * sizeof *sorted), count, sizeof *sorted,
              compare_serials);
        definitions = sorted;
    }
    const Value names = list_new(meter, (Tcl_Size)count);
    for (size_t i = 0; !value_failed(names) && i < count; i++) {
        list_push(names.list, value_retain(definitions[i].name));
    }
    free(sorted);
    return names;
}

void property_restore_order(World *world)
{
    for (ObjectId id = 0; world->is_shuffled && id < world->objects.count; id++) {
        if (world_is_valid(world, id) && !is_in_order(world_object(world, id))) {
            const Reshaping reshaping = property_begin_reshaping(world, id);
            Object *const object = world_edit(world, id);
            qsort(object->definitions.items, (size_t)object->definitions.count,
                  sizeof(PropertyDefinition), compare_serials);
            property_end_reshaping(world, reshaping);
        }
    }
    world->is_shuffled = false;
}
