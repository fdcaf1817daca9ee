/* The `world` block: what a world has besides its objects. */
#include "folder/reader.h"

#include "folder/schema.h"
#include "value/map.h"
#include "value/reachable.h"

static bool is_of_world(const DefFile *file, Span name)
{
    bool is_known =
        read_is_among(file, name, "version format encoding max_object players key_orders ");
    for (int i = 0; i < ARCHIVE_ATTRIBUTE_COUNT; i++) {
        is_known |= def_is_word(file, name, archive_attributes[i].name);
    }
    return is_known;
}

static bool read_archive_part(World *world, const ReadBlock *header, const ArchiveAttribute *part)
{
    const Value value = read_attribute(&header->source, &header->block->attributes, part->name,
                                       value_retain(archive_get(world->archive, part->part)));
    if (value_failed(value)) {
        return false;
    }
    const bool fits = schema_fits(part, value);
    value_store(&world->archive.list->items[part->part], value);
    return fits || reader_blame(header, part->name, "the %s do not have the fields that they need",
                                part->name);
}

bool read_header_settings(const FolderReader *reader)
{
    World *const world = reader->world;
    const ReadBlock *const header = &reader->header;
    const DefAttributes *const attributes = &header->block->attributes;
    const Value format = read_attribute(&header->source, attributes, "format", value_int(0));
    if (value_failed(format) ||
        !read_only_known(&header->source, attributes, "a world", is_of_world)) {
        return false;
    }
    if (header->block->properties.count + header->block->verbs.count > 0) {
        return reader_blame(header, "", "a world has no properties or verbs of its own");
    }
    if (format.integer < 0 || (format.integer > FORMAT_LAMBDA && format.integer != FORMAT_TOAST)) {
        return reader_blame(header, "format", "the format must be 1 to 4, or 17");
    }
    world->format = (int)format.integer;
    value_store(&world->archive, archive_new());
    bool is_sound = true;
    for (int i = 0; is_sound && i < ARCHIVE_ATTRIBUTE_COUNT; i++) {
        is_sound = read_archive_part(world, header, &archive_attributes[i]);
    }
    return is_sound;
}

/* Enters a list of keys under the least of them, which is the first of any map that has them. */
static bool index_order(Meter *meter, Value *index, Value order)
{
    Value keys = map_new();
    bool is_sound = order.type == TYPE_LIST && order.list->length > 0;
    for (Tcl_Size i = 0; is_sound && i < order.list->length; i++) {
        const Value key = list_at(order.list, i);
        is_sound = map_accepts_key(meter, key) && map_put(meter, &keys, key, value_int(0)) &&
                   map_length(keys.map) == i + 1;
    }
    if (is_sound) {
        const Value least = map_at(keys.map, 0)->key;
        is_sound =
            map_find(index->map, least) != NULL || map_put(meter, index, least, list_of(0, NULL));
        MapNode *const entry = is_sound ? map_open(meter, index, least) : NULL;
        is_sound = entry != NULL && list_append(meter, &entry->value, value_retain(order));
    }
    value_release(keys);
    return is_sound;
}

static BORROWED Value order_of(const Map *index, const Map *map)
{
    const MapNode *const entry = map_length(map) < 2 ? NULL : map_find(index, map_at(map, 0)->key);
    for (Tcl_Size i = 0; entry != NULL && i < entry->value.list->length; i++) {
        const List *const order = entry->value.list->items[i].list;
        bool is_same = order->length == map_length(map);
        for (Tcl_Size j = 0; is_same && j < order->length; j++) {
            is_same = map_find(map, list_at(order, j)) != NULL;
        }
        if (is_same) {
            return entry->value.list->items[i];
        }
    }
    return VALUE_NONE;
}

static bool apply_orders(Meter *meter, World *world, const Map *index)
{
    Reachable reachable;
    reachable_init(&reachable);
    reachable_add(&reachable, world->archive);
    for (Tcl_Size i = 0; i < world_count_entries(world); i++) {
        const Object *const object = world_nth_object(world, i);
        for (Tcl_Size j = 0; object != NULL && j < object->slots.count; j++) {
            reachable_add(&reachable, object->slots.items[j].value);
        }
    }
    Value pairs = list_of(0, NULL);
    bool has_room = true;
    for (Value part = reachable_next(&reachable); has_room && part.type != TYPE_NONE;
         part = reachable_next(&reachable)) {
        const Value order = part.type == TYPE_MAP ? order_of(index, part.map) : VALUE_NONE;
        has_room = order.type == TYPE_NONE ||
                   list_append(meter, &pairs, LIST_OF(value_retain(part), value_retain(order)));
    }
    reachable_free(&reachable);
    archive_set(world, ARCHIVE_MAP_ORDERS, pairs);
    return has_room;
}

bool read_header_orders(const FolderReader *reader)
{
    const ReadBlock *const header = &reader->header;
    Meter *const meter = &reader->set->meter;
    const Value orders =
        read_attribute(&header->source, &header->block->attributes, "key_orders", list_of(0, NULL));
    if (value_failed(orders)) {
        return false;
    }
    Value index = map_new();
    bool is_sound = true;
    for (Tcl_Size i = 0; is_sound && i < orders.list->length; i++) {
        is_sound = index_order(meter, &index, list_at(orders.list, i)) ||
                   reader_blame(header, "key_orders", "an order is a list of different keys");
    }
    is_sound =
        is_sound && (orders.list->length == 0 || apply_orders(meter, reader->world, index.map) ||
                     reader_blame(header, "key_orders", "there is not enough memory"));
    fault_clear(&meter->fault);
    value_release(index);
    value_release(orders);
    return is_sound;
}
