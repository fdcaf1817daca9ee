#include "world/property.h"

#include "value/text.h"
#include "world/hierarchy.h"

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
    int attribute = 0;
    while (attribute < ATTRIBUTE_COUNT &&
           !text_is_word(name->bytes, size, attribute_name((Attribute)attribute))) {
        attribute++;
    }
    return (Attribute)attribute;
}

void layout_release(TAKEN Layout *layout)
{
    if (layout == NULL || --layout->references > 0) {
        return;
    }
    for (Tcl_Size i = 0; i < layout->count; i++) {
        value_release(layout->entries[i].definition.name);
    }
    free(layout->buckets);
    free(layout);
}

/* The bucket that holds the name, or the empty one where it belongs. */
static Tcl_Size *bucket_for(const Layout *layout, const char *name, Tcl_Size size, uint32_t hash)
{
    for (uint32_t i = hash;; i++) {
        Tcl_Size *const bucket = &layout->buckets[i & layout->mask];
        const LayoutEntry *const entry = *bucket == 0 ? NULL : &layout->entries[*bucket - 1];
        if (entry == NULL || (entry->hash == hash &&
                              text_is_word(name, size, text_bytes(entry->definition.name.text)))) {
            return bucket;
        }
    }
}

static Tcl_Size layout_find(const Layout *layout, const char *name, Tcl_Size size)
{
    return *bucket_for(layout, name, size, names_hash(name, size)) - 1;
}

static void add_entry(Layout *layout, PropertyDefinition definition, ObjectId definer)
{
    const Tcl_Size size = text_size(definition.name.text);
    const char *const name = definition.name.text->bytes;
    const uint32_t hash = names_hash(name, size);
    value_retain(definition.name);
    layout->entries[layout->count++] = (LayoutEntry){definition, definer, hash};
    Tcl_Size *const bucket = bucket_for(layout, name, size, hash);
    if (*bucket != 0) {
        /* A site knows a slot by its name's Tcl_Obj, and must not take the hidden one for this. */
        value_store(&layout->entries[*bucket - 1].definition.name, text_from_bytes(name, size));
    }
    *bucket = layout->count;
}

static Layout *new_layout(World *world, ObjectId id)
{
    const IdArray ancestors = hierarchy_ancestors(world, id);
    size_t count = 0;
    for (Tcl_Size i = 0; i < ancestors.count; i++) {
        count += (size_t)world_object(world, ancestors.items[i])->definitions.count;
    }
    Layout *const layout = memory_new(sizeof *layout + count * sizeof(LayoutEntry));
    layout->references = 1;
    while (layout->mask < 2 * count) {
        layout->mask = layout->mask * 2 + 1;
    }
    layout->buckets = memory_new(((size_t)layout->mask + 1) * sizeof *layout->buckets);
    for (Tcl_Size i = ancestors.count - 1; i >= 0; i--) {
        const Object *const definer = world_object(world, ancestors.items[i]);
        for (Tcl_Size j = 0; j < definer->definitions.count; j++) {
            add_entry(layout, definer->definitions.items[j], definer->id);
        }
    }
    world->work += layout->count;
    free(ancestors.items);
    return layout;
}

/* Whatever changes a layout unshares the objects that have it, so caching one is no edit. */
BORROWED const Layout *layout_of(World *world, ObjectId id)
{
    Object *const object = world->objects.items[id];
    Object *source = object;
    while (source->layout == NULL && source->definitions.count == 0 && source->parents.count == 1) {
        source = world->objects.items[source->parents.items[0]];
        world->work++;
    }
    if (source->layout == NULL) {
        source->layout = new_layout(world, source->id);
    }
    if (source != object) {
        object->layout = source->layout;
        object->layout->references++;
    }
    return object->layout;
}

Tcl_Size property_find(World *world, ObjectId id, Tcl_Obj *name)
{
    const Tcl_Size size = text_size(name);
    world->work += size;
    return layout_find(layout_of(world, id), name->bytes, size);
}

/* Where a layout has the same definition, or NO_PROPERTY. `guess` saves looking, if it is right. */
static Tcl_Size index_of_entry(const Layout *layout, const LayoutEntry *entry, Tcl_Size guess)
{
    const int64_t serial = entry->definition.serial;
    if (guess < layout->count && layout->entries[guess].definition.serial == serial) {
        return guess;
    }
    /* Through several parents an object can have two of one name; the later hides the earlier. */
    Tcl_Obj *const name = entry->definition.name.text;
    Tcl_Size index = *bucket_for(layout, text_bytes(name), text_size(name), entry->hash) - 1;
    while (index != NO_PROPERTY && layout->entries[index].definition.serial != serial) {
        index--;
    }
    return index;
}

/* Moves to the first parent that has the property in slot `*index`; NULL if none has. */
static const Object *inherited_from(World *world, const Object *object, Tcl_Size *index)
{
    if (object->parents.count == 1) {
        const Object *const parent = world_object(world, object->parents.items[0]);
        return *index < parent->slots.count ? parent : NULL;
    }
    const LayoutEntry *const entry = &layout_of(world, object->id)->entries[*index];
    for (Tcl_Size i = 0; i < object->parents.count; i++) {
        *index = index_of_entry(layout_of(world, object->parents.items[i]), entry, 0);
        if (*index != NO_PROPERTY) {
            return world_object(world, object->parents.items[i]);
        }
    }
    return NULL;
}

BORROWED Value property_value(World *world, const Object *object, Tcl_Size index)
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
    const IdArray family = hierarchy_descendants(world, id);
    bool is_taken =
        attribute_named(name) != NO_ATTRIBUTE || property_find(world, id, name) != NO_PROPERTY;
    for (Tcl_Size i = 1; i < family.count && !is_taken; i++) {
        const Object *const member = world_object(world, family.items[i]);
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

static PropertySlot new_slot(World *world, const Object *object, Tcl_Size index)
{
    const Object *const parent = inherited_from(world, object, &index);
    PropertySlot slot = {value_mark(TYPE_CLEAR), object->owner, 0};
    if (parent != NULL) {
        slot.flags = parent->slots.items[index].flags;
        slot.owner =
            (slot.flags & PROPERTY_CHOWN) != 0 ? object->owner : parent->slots.items[index].owner;
    }
    return slot;
}

static void carry_over(World *world, Object *object, const Layout *old)
{
    const Layout *const layout = layout_of(world, object->id);
    PropertySlot *const slots = memory_resize(NULL, (size_t)layout->count * sizeof *slots);
    Tcl_Size next = 0;
    for (Tcl_Size i = 0; i < layout->count; i++) {
        const Tcl_Size index = index_of_entry(old, &layout->entries[i], next);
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

void property_add(World *world, ObjectId id, Value name, PropertySlot slot)
{
    Reshaping reshaping = property_begin_reshaping(world, id);
    Object *const object = world_edit(world, id);
    const PropertyDefinition definition = {value_retain(name), ++world->last_serial};
    ARRAY_PUSH(object->definitions, definition);
    /* Its own properties come last, so the definer needs only one more slot. */
    value_retain(slot.value);
    ARRAY_PUSH(object->slots, slot);
    layout_release(reshaping.layouts[0]);
    reshaping.layouts[0] = (Layout *)layout_of(world, id);
    reshaping.layouts[0]->references++;
    property_end_reshaping(world, reshaping);
}

static Tcl_Size definition_index(const Object *object, Tcl_Size index)
{
    return index - (object->slots.count - object->definitions.count);
}

void property_delete(World *world, ObjectId id, Tcl_Size index)
{
    const Reshaping reshaping = property_begin_reshaping(world, id);
    Object *const object = world_edit(world, id);
    const Tcl_Size doomed = definition_index(object, index);
    value_release(object->definitions.items[doomed].name);
    ARRAY_REMOVE(object->definitions, doomed);
    property_end_reshaping(world, reshaping);
}

void property_rename(World *world, ObjectId id, Tcl_Size index, Value name)
{
    const Reshaping reshaping = property_begin_reshaping(world, id);
    Object *const object = world_edit(world, id);
    value_store(&object->definitions.items[definition_index(object, index)].name,
                value_retain(name));
    property_end_reshaping(world, reshaping);
}
