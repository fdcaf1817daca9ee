/* The values of the properties of objects and waifs. */
#include "folder/reader.h"

#include "database/definers.h"
#include "folder/schema.h"
#include "value/map.h"
#include "value/reachable.h"
#include "value/waif.h"
#include "world/property.h"

/* A second `override` of one name is for the property that the first one's hides. */
static Tcl_Size find_override(const ReadBlock *read, const DefProperty *property,
                              const Layout *layout, Tcl_Obj *name, bool *is_given)
{
    const Tcl_Size first = layout_find(layout, text_bytes(name), text_size(name));
    Tcl_Size index = first;
    while (index != NO_PROPERTY && is_given[index]) {
        index = schema_hidden_slot(layout, index);
    }
    if (index == NO_PROPERTY) {
        def_fail(read->source.set, read->source.file, property->name_span,
                 first == NO_PROPERTY ? "there is no inherited property \"%.200s\" to override"
                                      : "the property \"%.200s\" is given twice",
                 text_bytes(name));
    } else {
        is_given[index] = true;
    }
    return index;
}

static bool read_definitions(World *world, const ReadBlock *read, const Layout *layout,
                             Object *object, bool *is_given)
{
    Tcl_Size index = layout->count - object->definitions.count;
    for (Tcl_Size i = 0; i < read->block->properties.count; i++) {
        const DefProperty *const property = &read->block->properties.items[i];
        if (property->is_override) {
            continue;
        }
        const Tcl_Size hidden = schema_hidden_slot(layout, index);
        if (hidden != NO_PROPERTY) {
            return def_fail(read->source.set, read->source.file, property->name_span,
                            layout->entries[hidden].definer == object->id
                                ? "the property \"%.200s\" is given twice"
                                : "the property \"%.200s\" is inherited, so it needs \"override\"",
                            text_bytes(property->name.text));
        }
        is_given[index] = true;
        object->slots.items[index] = (PropertySlot){
            value_int(0), slot_owner_code(world, object->owner), USUAL_PROPERTY_FLAGS};
        if (!read_slot(world, &read->source, property, &object->slots.items[index++])) {
            return false;
        }
    }
    return true;
}

static bool read_object_slots(World *world, const ReadBlock *read, Object *object)
{
    const Layout *const layout = layout_of(world, object->id);
    object->slots.items = memory_new((size_t)layout->count * sizeof(PropertySlot));
    object->slots.count = object->slots.capacity = layout->count;
    for (Tcl_Size i = 0; i < layout->count; i++) {
        object->slots.items[i] = property_inherited_slot(world, object, i);
    }
    bool *const is_given = memory_new((size_t)layout->count * sizeof *is_given);
    bool is_sound = read_definitions(world, read, layout, object, is_given);
    for (Tcl_Size i = 0; is_sound && i < read->block->properties.count; i++) {
        const DefProperty *const property = &read->block->properties.items[i];
        if (property->is_override) {
            const Tcl_Size index =
                find_override(read, property, layout, property->name.text, is_given);
            is_sound = index != NO_PROPERTY &&
                       read_slot(world, &read->source, property, &object->slots.items[index]);
        }
    }
    free(is_given);
    return is_sound;
}

bool read_slots(const FolderReader *reader)
{
    World *const world = reader->world;
    Definers definers;
    definers_init(&definers, world);
    bool is_sound = true;
    for (ObjectId id = definers_next(&definers); is_sound && id != NOTHING;
         id = definers_next(&definers)) {
        const Tcl_Size place = reader->by_index[object_index(world, id)];
        is_sound = read_object_slots(world, &reader->objects.items[place], world_edit(world, id));
    }
    const ObjectId looped = is_sound ? definers_find_cycle(&definers) : NOTHING;
    definers_free(&definers);
    return is_sound && (looped == NOTHING ||
                        reader_blame(&reader->objects.items[reader->by_index[looped]], "parent",
                                     "this object is its own ancestor: its parents make a cycle"));
}

static bool read_waif_values(World *world, const ReadBlock *read, Value *properties)
{
    const Layout *const layout = layout_of(world, read->self.waif->class_);
    bool *const is_given = memory_new((size_t)layout->count * sizeof *is_given);
    bool is_sound = true;
    for (Tcl_Size i = 0; is_sound && i < read->block->properties.count; i++) {
        const DefProperty *const property = &read->block->properties.items[i];
        const Value name = text_from_obj(Tcl_ObjPrintf(":%s", text_bytes(property->name.text)));
        const Tcl_Size index = find_override(read, property, layout, name.text, is_given);
        PropertySlot slot = {.value = value_mark(TYPE_CLEAR)};
        is_sound = index != NO_PROPERTY && read_slot(world, &read->source, property, &slot) &&
                   (slot.value.type == TYPE_CLEAR ||
                    map_put(&read->source.set->meter, properties,
                            value_int(layout->entries[index].definition.serial), slot.value) ||
                    reader_blame(read, "", "there is not enough memory"));
        value_release(name);
    }
    free(is_given);
    return is_sound;
}

static bool read_waif(World *world, const ReadBlock *read, Value *properties)
{
    Waif *const waif = read->self.waif;
    const DefBlock *const block = read->block;
    if (!read_waif_attributes(&read->source, block, waif)) {
        return false;
    }
    if (block->verbs.count > 0) {
        return reader_blame(read, "", "a waif has no verbs of its own");
    }
    const Object *const class_ = world_object(world, waif->class_);
    if (class_ == NULL) {
        return (waif->class_ == NOTHING && block->properties.count == 0) ||
               reader_blame(read, "class", "the class #%" PRId64 " does not exist", waif->class_);
    }
    waif->class_serial = class_->serial;
    return read_waif_values(world, read, properties);
}

typedef struct {
    Value properties;
    Tcl_Size waiting; /* how many of the waifs that it holds have not been filled */
    ARRAY(Tcl_Size) holders;
} WaifFilling;

static void note_held_waifs(WaifFilling *fillings, Tcl_Size holder)
{
    Reachable reachable;
    reachable_init(&reachable);
    reachable_add(&reachable, fillings[holder].properties);
    for (Value part = reachable_next(&reachable); part.type != TYPE_NONE;
         part = reachable_next(&reachable)) {
        if (part.type == TYPE_WAIF) {
            fillings[holder].waiting++;
            ARRAY_PUSH(fillings[part.waif->place].holders, holder);
        }
    }
    reachable_free(&reachable);
}

/* A waif is filled after those that it holds, so none can come to hold itself. */
static bool fill_waifs(const ReadBlocks *waifs, WaifFilling *fillings)
{
    ARRAY(Tcl_Size) ready = {0};
    for (Tcl_Size i = 0; i < waifs->count; i++) {
        note_held_waifs(fillings, i);
        if (fillings[i].waiting == 0) {
            ARRAY_PUSH(ready, i);
        }
    }
    while (ready.count > 0) {
        const Tcl_Size place = ready.items[--ready.count];
        const WaifFilling *const filling = &fillings[place];
        value_store(&waifs->items[place].self.waif->properties, value_retain(filling->properties));
        for (Tcl_Size i = 0; i < filling->holders.count; i++) {
            if (--fillings[filling->holders.items[i]].waiting == 0) {
                ARRAY_PUSH(ready, filling->holders.items[i]);
            }
        }
    }
    free(ready.items);
    for (Tcl_Size i = 0; i < waifs->count; i++) {
        if (fillings[i].waiting > 0) {
            return reader_blame(&waifs->items[i], "",
                                "this waif holds itself, or holds one that does");
        }
    }
    return true;
}

bool read_waifs(const FolderReader *reader)
{
    const ReadBlocks *const waifs = &reader->waifs;
    WaifFilling *const fillings = memory_new((size_t)waifs->count * sizeof *fillings);
    bool is_sound = true;
    for (Tcl_Size i = 0; is_sound && i < waifs->count; i++) {
        fillings[i].properties = map_new();
        is_sound = read_waif(reader->world, &waifs->items[i], &fillings[i].properties);
    }
    is_sound = is_sound && fill_waifs(waifs, fillings);
    for (Tcl_Size i = 0; i < waifs->count; i++) {
        value_release(fillings[i].properties);
        free(fillings[i].holders.items);
    }
    free(fillings);
    return is_sound;
}
