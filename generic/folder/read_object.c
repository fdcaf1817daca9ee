/* What one object's block says by itself: its attributes, its definitions and its verbs. */
#include "folder/reader.h"

#include "database/formats.h"
#include "folder/schema.h"
#include "value/list.h"
#include "value/map.h"
#include "world/anonymous.h"
#include "world/last_move.h"

static bool add_parent(World *world, const ReadBlock *read, Object *object, Value parent)
{
    if (parent.type != TYPE_OBJ) {
        return reader_blame(read, "parent", "the parent is an object, or a list of them");
    }
    if (parent.integer == NOTHING) {
        return true;
    }
    if (!world_is_valid(world, parent.integer) || ids_find(&object->parents, parent.integer) >= 0) {
        return reader_blame(read, "parent", "the parent #%" PRId64 " %s", parent.integer,
                            world_is_valid(world, parent.integer) ? "is listed twice"
                                                                  : "does not exist");
    }
    ARRAY_PUSH(object->parents, parent.integer);
    return true;
}

static bool read_parents(World *world, const ReadBlock *read, Object *object)
{
    const DefSource *const source = &read->source;
    const DefAttribute *const attribute =
        def_attribute(source->file, &read->block->attributes, "parent");
    const Value parents = attribute == NULL ? value_obj(NOTHING)
                                            : def_value(source->set, source->file,
                                                        &attribute->value, source->resolver);
    object->has_parent_list = parents.type == TYPE_LIST;
    const Tcl_Size count = object->has_parent_list ? parents.list->length : 1;
    bool is_sound = !value_failed(parents);
    for (Tcl_Size i = 0; is_sound && i < count; i++) {
        is_sound = add_parent(world, read, object,
                              object->has_parent_list ? list_at(parents.list, i) : parents);
    }
    if (is_sound && object->has_parent_list && object->parents.count < count) {
        is_sound = map_put(&source->set->meter, &world->archive.list->items[ARCHIVE_PARENT_LISTS],
                           value_int(object->serial), value_retain(parents)) ||
                   reader_blame(read, "parent", "there is not enough memory");
    }
    value_release(parents);
    return is_sound;
}

static bool read_object_flags(const ReadBlock *read, Object *object)
{
    const DefAttributes *const attributes = &read->block->attributes;
    Value value = read_attribute(&read->source, attributes, "other_flags", value_int(0));
    if (!value_failed(value) && (value.integer & ~(int64_t)ALL_OBJECT_FLAGS) != 0) {
        return reader_blame(read, "other_flags", "no server has such flags");
    }
    object->flags = (unsigned)value.integer;
    for (int i = 0; i < FLAG_ATTRIBUTE_COUNT && !value_failed(value); i++) {
        value =
            read_attribute(&read->source, attributes, flag_attributes[i].name, value_bool(false));
        object->flags |= value.integer != 0 ? (unsigned)flag_attributes[i].flag : 0;
    }
    return !value_failed(value);
}

static bool read_place(const World *world, const ReadBlock *read, Object *object)
{
    const DefSource *const source = &read->source;
    const DefAttributes *const attributes = &read->block->attributes;
    const DefAttribute *const last_move = def_attribute(source->file, attributes, "last_move");
    if (last_move != NULL) {
        value_store(&object->last_move,
                    last_move_pack(
                        def_value(source->set, source->file, &last_move->value, source->resolver)));
    }
    if (value_failed(object->last_move) ||
        !read_object_attribute(source, attributes, "location", &object->location)) {
        return false;
    }
    if (object->location != NOTHING && id_is_anonymous(object->id)) {
        return reader_blame(read, "location", "an anonymous object has no location");
    }
    return object->location == NOTHING || world_is_valid(world, object->location) ||
           reader_blame(read, "location", "the location #%" PRId64 " does not exist",
                        object->location);
}

bool read_object_block(World *world, const ReadBlock *read)
{
    const DefBlock *const block = read->block;
    Object *const object = world_edit(world, world_object_of(world, read->self)->id);
    value_store(&object->name, read_attribute(&read->source, &block->attributes, "name",
                                              value_retain(object->name)));
    bool is_sound =
        !value_failed(object->name) && read_only_object_attributes(&read->source, block) &&
        read_object_attribute(&read->source, &block->attributes, "owner", &object->owner) &&
        read_parents(world, read, object) && read_place(world, read, object) &&
        read_object_flags(read, object);
    for (Tcl_Size i = 0; i < block->properties.count; i++) {
        const DefProperty *const property = &block->properties.items[i];
        if (!property->is_override) {
            const PropertyDefinition definition = {value_retain(property->name),
                                                   ++world->last_serial};
            ARRAY_PUSH(object->definitions, definition);
        }
    }
    for (Tcl_Size i = 0; is_sound && i < block->verbs.count; i++) {
        const DefVerb *const written = &block->verbs.items[i];
        is_sound =
            read_verb(&read->source, written, world,
                      verb_add(world, object->id, value_retain(written->names), object->owner, 0));
    }
    return is_sound;
}
