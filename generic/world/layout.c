#include "world/layout.h"

#include "value/text.h"
#include "world/hierarchy.h"
#include "world/property.h"

/* A long layout has room for this fraction more, so that it is made anew ever less often. */
enum {
    LONG_LAYOUT = 64,
    SLACK = 8
};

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
static ALWAYS_INLINE Tcl_Size *bucket_for(const Layout *layout, const char *name, Tcl_Size size,
                                          uint32_t hash)
{
    for (uint32_t i = hash;; i++) {
        Tcl_Size *const bucket = &layout->buckets[i & layout->mask];
        const LayoutEntry *const entry = *bucket == 0 ? NULL : &layout->entries[*bucket - 1];
        if (entry == NULL ||
            (entry->hash == hash && text_size(entry->definition.name.text) == size &&
             (entry->definition.name.text->bytes == name ||
              bytes_are_alike(name, entry->definition.name.text->bytes, size)))) {
            return bucket;
        }
    }
}

Tcl_Size layout_find(const Layout *layout, const char *name, Tcl_Size size)
{
    return *bucket_for(layout, name, size, bytes_hash(name, size)) - 1;
}

Tcl_Size layout_find_text(const Layout *layout, Tcl_Obj *name)
{
    const uint32_t hash = text_hash(name);
    return *bucket_for(layout, name->bytes, name->length, hash) - 1;
}

static void set_entry(Layout *layout, Tcl_Size index, PropertyDefinition definition,
                      ObjectId definer)
{
    const Tcl_Size size = text_size(definition.name.text);
    const char *const name = definition.name.text->bytes;
    const uint32_t hash = bytes_hash(name, size);
    value_retain(definition.name);
    layout->entries[index] = (LayoutEntry){definition, definer, hash,
                                           attribute_named(definition.name.text) != NO_ATTRIBUTE};
    Tcl_Size *const bucket = bucket_for(layout, name, size, hash);
    if (*bucket != 0) {
        layout->hides = true;
        /* A site knows a slot by its name's Tcl_Obj, and must not take the hidden one for this. */
        value_store(&layout->entries[*bucket - 1].definition.name, text_from_bytes(name, size));
    }
    *bucket = index + 1;
}

static Layout *new_layout(World *world, ObjectId id)
{
    const IdArray ancestors = hierarchy_ancestors(world, id);
    size_t count = 0;
    for (Tcl_Size i = 0; i < ancestors.count; i++) {
        count += (size_t)world_any_object(world, ancestors.items[i])->definitions.count;
    }
    count += count < LONG_LAYOUT ? 0 : count / SLACK;
    Layout *const layout = memory_new(sizeof *layout + count * sizeof(LayoutEntry));
    layout->references = 1;
    layout->capacity = (Tcl_Size)count;
    while (layout->mask < 2 * count) {
        layout->mask = layout->mask * 2 + 1;
    }
    layout->buckets = memory_new(((size_t)layout->mask + 1) * sizeof *layout->buckets);
    for (Tcl_Size i = ancestors.count - 1; i >= 0; i--) {
        const Object *const definer = world_any_object(world, ancestors.items[i]);
        for (Tcl_Size j = 0; j < definer->definitions.count; j++) {
            set_entry(layout, layout->count++, definer->definitions.items[j], definer->id);
        }
    }
    world->work += layout->count;
    free(ancestors.items);
    return layout;
}

/* Whatever changes a layout unshares the objects that have it, so caching one is no edit. */
BORROWED const Layout *layout_make(World *world, ObjectId id)
{
    Object *const object = *world_entry(world, id);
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

Tcl_Size layout_index_of(const Layout *layout, const LayoutEntry *entry, Tcl_Size guess)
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

static uint32_t bucket_of_index(const Layout *layout, Tcl_Size index)
{
    uint32_t bucket = layout->entries[index].hash & layout->mask;
    while (layout->buckets[bucket] != index + 1) {
        bucket = (bucket + 1) & layout->mask;
    }
    return bucket;
}

static void move_entry(Layout *layout, Tcl_Size from, Tcl_Size to)
{
    layout->buckets[bucket_of_index(layout, from)] = to + 1;
    layout->entries[to] = layout->entries[from];
}

/* The buckets that follow move up wherever the hole would cut them off from their hash's own. */
static void clear_entry(Layout *layout, Tcl_Size index)
{
    const uint32_t mask = layout->mask;
    uint32_t hole = bucket_of_index(layout, index);
    for (uint32_t i = (hole + 1) & mask; layout->buckets[i] != 0; i = (i + 1) & mask) {
        if (((i - layout->entries[layout->buckets[i] - 1].hash) & mask) >= ((i - hole) & mask)) {
            layout->buckets[hole] = layout->buckets[i];
            hole = i;
        }
    }
    layout->buckets[hole] = 0;
    value_release(layout->entries[index].definition.name);
}

void layout_insert(Layout *layout, Tcl_Size end, PropertyDefinition definition, ObjectId definer)
{
    for (Tcl_Size i = layout->count++; i > end; i--) {
        move_entry(layout, i - 1, i);
    }
    set_entry(layout, end, definition, definer);
}

void layout_remove(Layout *layout, Tcl_Size index, Tcl_Size end)
{
    clear_entry(layout, index);
    if (index != end - 1) {
        move_entry(layout, end - 1, index);
    }
    for (Tcl_Size i = end; i < layout->count; i++) {
        move_entry(layout, i, i - 1);
    }
    layout->count--;
}

void layout_rename(Layout *layout, Tcl_Size index, Value name)
{
    const LayoutEntry old = layout->entries[index];
    clear_entry(layout, index);
    set_entry(layout, index, (PropertyDefinition){name, old.definition.serial}, old.definer);
}
