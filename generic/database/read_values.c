#include "world/db_unpack.h"

#include "value/map.h"
#include "value/waif.h"

struct OpenValue {
    Type type;
    Tcl_Size first; /* where its parts begin in `items` */
    Tcl_Size count; /* of a list's or map's parts; or a waif's number */
};

/* Until it is settled, a waif's properties are keyed by their numbers in the file. */
struct ReadWaif {
    Value waif;
    int64_t property_count, line;
    bool is_open;
};

static void drop_items(Unpacker *unpacker, Tcl_Size first)
{
    while (unpacker->items.count > first) {
        value_release(unpacker->items.items[--unpacker->items.count]);
    }
}

void unpack_free(Unpacker *unpacker)
{
    for (Tcl_Size i = 0; i < unpacker->waifs.count; i++) {
        value_release(unpacker->waifs.items[i].waif);
    }
    free(unpacker->items.items);
    free(unpacker->open.items);
    free(unpacker->waifs.items);
}

static Value read_spelt(DbReader *reader, Type type)
{
    const char *const what = type == TYPE_FLOAT ? "a finite float" : "the number of an error";
    const DbLine line = reader_line(reader, what);
    const Value value = archive_unspell(type, line.bytes, line.size);
    if (value.type == TYPE_NONE) {
        reader_unexpected(reader, what, line);
        return value_int(0);
    }
    char usual[SPELLING_BYTES];
    const Value key = archive_spelling_key(&reader->place, type);
    if (archive_spell(value, usual) != line.size ||
        memcmp(usual, line.bytes, (size_t)line.size) != 0) {
        reader_check(reader, map_put(&reader->meter, reader_archive(reader, ARCHIVE_SPELLINGS), key,
                                     text_from_bytes(line.bytes, line.size)));
    }
    Value *const last_error = reader_archive(reader, ARCHIVE_LAST_ERROR);
    if (type == TYPE_ERR && reader->world->format <= FORMAT_LAMBDA &&
        value.integer > last_error->integer) {
        last_error->integer = value.integer;
    }
    return value;
}

static Value open_value(Unpacker *unpacker, Type type, Tcl_Size count)
{
    ARRAY_PUSH(unpacker->open, ((OpenValue){type, unpacker->items.count, count}));
    return VALUE_PENDING;
}

static Value refer_to_waif(Unpacker *unpacker, int64_t number)
{
    DbReader *const reader = unpacker->reader;
    if (number < 0 || number >= unpacker->waifs.count) {
        reader_fail(reader, "waif %" PRId64 " is used but has not been defined", number);
    } else if (unpacker->waifs.items[number].is_open) {
        reader_fail(reader, "waif %" PRId64 " holds itself", number);
    } else if (reader_scan(reader, "the \".\" that ends a waif", ".", NULL)) {
        return value_retain(unpacker->waifs.items[number].waif);
    }
    return value_int(0);
}

static Value begin_waif(Unpacker *unpacker)
{
    DbReader *const reader = unpacker->reader;
    const DbLine line = reader_line(reader, "a waif");
    int64_t number = 0;
    if (reader_matches(line, "r %", &number)) {
        return refer_to_waif(unpacker, number);
    }
    if (!reader_matches(line, "c %", &number)) {
        reader_unexpected(reader, "a waif", line);
    } else if (number != unpacker->waifs.count) {
        reader_fail(reader, "the next waif should have the number %" PRId64 ", not %" PRId64,
                    (int64_t)unpacker->waifs.count, number);
    }
    ReadWaif read = {.line = reader->line, .is_open = true};
    const ObjectId class_ = reader_integer(reader, "a waif's class");
    const ObjectId owner = reader_integer(reader, "a waif's owner");
    read.property_count = reader_within(reader, "a waif's number of properties", 0, INT32_MAX);
    read.waif = waif_new(class_, 0, owner, ++reader->world->last_serial);
    reader->world->has_waifs = true;
    ARRAY_PUSH(unpacker->waifs, read);
    return open_value(unpacker, TYPE_WAIF, unpacker->waifs.count - 1);
}

static Value begin_toast_value(Unpacker *unpacker, int64_t type)
{
    DbReader *const reader = unpacker->reader;
    if (reader->world->format == FORMAT_TOAST) {
        if (type == type_number(TYPE_BOOL)) {
            return value_bool(reader_within(reader, "a boolean", 0, 1) != 0);
        }
        if (type == type_number(TYPE_MAP)) {
            return open_value(unpacker, TYPE_MAP, 2 * reader_count(reader, "a map's size", "%"));
        }
        if (type == type_number(TYPE_WAIF)) {
            return begin_waif(unpacker);
        }
        if (type == type_number(TYPE_ANON)) {
            reader_fail(reader, "there is an anonymous object, and those are not supported yet");
        }
    }
    reader_fail(reader, "format %d has no value of type %" PRId64 " that could stand here",
                reader->world->format, type);
    return value_int(0);
}

/* TYPE_PENDING if it has parts, which come next. */
static Value begin_value(Unpacker *unpacker, int64_t type)
{
    DbReader *const reader = unpacker->reader;
    switch (type) {
    case TYPE_INT:
        return value_int(reader_integer(reader, "an integer"));
    case TYPE_OBJ:
        return value_obj(reader_integer(reader, "an object's number"));
    case TYPE_STR & ~TYPE_COUNTED:
        return reader_text(reader, "a string");
    case TYPE_ERR:
    case TYPE_FLOAT:
        return read_spelt(reader, (Type)type);
    case TYPE_LIST & ~TYPE_COUNTED:
        return open_value(unpacker, TYPE_LIST, reader_count(reader, "a list's length", "%"));
    default:
        return begin_toast_value(unpacker, type);
    }
}

static bool wants_part(Unpacker *unpacker, const OpenValue *open)
{
    DbReader *const reader = unpacker->reader;
    const Tcl_Size parts = unpacker->items.count - open->first;
    if (open->type != TYPE_WAIF) {
        return parts < open->count;
    }
    const int64_t index = reader_within(reader, "the number of a waif's property", -1,
                                        unpacker->waifs.items[open->count].property_count - 1);
    if (index >= 0) {
        ARRAY_PUSH(unpacker->items, value_int(index));
        return true;
    }
    reader_scan(reader, "the \".\" that ends a waif", ".", NULL);
    return false;
}

static void remember_order(DbReader *reader, Value map, const Value *parts, Tcl_Size count)
{
    Value keys = list_of(0, NULL);
    for (Tcl_Size i = 0; i < count; i += 2) {
        reader_append(reader, &keys, value_retain(parts[i]));
    }
    reader_append(reader, reader_archive(reader, ARCHIVE_MAP_ORDERS),
                  LIST_OF(value_retain(map), keys));
}

static Value make_map(Unpacker *unpacker, const OpenValue *open)
{
    DbReader *const reader = unpacker->reader;
    const Tcl_Size count = unpacker->items.count - open->first;
    Value map = value_retain(reader->world->commons->empty_map);
    bool is_in_order = true;
    for (Tcl_Size i = 0; i < count && reader_is_ok(reader); i += 2) {
        const Value *const entry = &unpacker->items.items[open->first + i];
        if (reader_check(reader,
                         map_accepts_key(&reader->meter, entry[0]) &&
                             map_put(&reader->meter, &map, entry[0], value_retain(entry[1]))) &&
            map_length(map.map) != i / 2 + 1) {
            reader_fail(reader, open->type == TYPE_MAP ? "a map has the same key twice"
                                                       : "a waif has the same property twice");
        }
        is_in_order = is_in_order && (i == 0 || map_compare_keys(entry[-2], entry[0]) < 0);
    }
    if (!is_in_order && open->type == TYPE_MAP) {
        remember_order(reader, map, unpacker->items.items + open->first, count);
    }
    drop_items(unpacker, open->first);
    return map;
}

static Value close_value(Unpacker *unpacker)
{
    DbReader *const reader = unpacker->reader;
    const OpenValue open = unpacker->open.items[--unpacker->open.count];
    if (open.type == TYPE_MAP) {
        return make_map(unpacker, &open);
    }
    if (open.type == TYPE_WAIF) {
        ReadWaif *const read = &unpacker->waifs.items[open.count];
        value_store(&read->waif.waif->properties, make_map(unpacker, &open));
        read->is_open = false;
        return value_retain(read->waif);
    }
    const Value list = open.count == 0 ? value_retain(reader->world->commons->empty_list)
                                       : list_new(&reader->meter, open.count);
    if (!reader_check(reader, !value_failed(list))) {
        return value_int(0);
    }
    for (Tcl_Size i = 0; i < open.count; i++) {
        list_push(list.list, unpacker->items.items[open.first + i]);
    }
    unpacker->items.count = open.first;
    return list;
}

Value unpack_value_or(Unpacker *unpacker, Type mark)
{
    static const char what[] = "the type of a value";
    DbReader *const reader = unpacker->reader;
    const int64_t type = reader_integer(reader, what);
    if (type == (int64_t)mark && mark != TYPE_INT) {
        return value_mark(mark);
    }
    Value value = begin_value(unpacker, type);
    while (unpacker->open.count > 0 && reader_is_ok(reader)) {
        if (value.type != TYPE_PENDING) {
            ARRAY_PUSH(unpacker->items, value);
        }
        value = wants_part(unpacker, &unpacker->open.items[unpacker->open.count - 1])
                    ? begin_value(unpacker, reader_integer(reader, what))
                    : close_value(unpacker);
    }
    if (reader_is_ok(reader)) {
        return value;
    }
    value_release(value);
    drop_items(unpacker, 0);
    unpacker->open.count = 0;
    return value_int(0);
}

Value unpack_value(Unpacker *unpacker)
{
    return unpack_value_or(unpacker, TYPE_INT);
}

static bool settle(DbReader *reader, const ReadWaif *read, Lineage *lineage)
{
    Waif *const waif = read->waif.waif;
    const Object *const class_ = world_object(reader->world, waif->class_);
    if (class_ == NULL) {
        return (waif->class_ == NOTHING && map_length(waif->properties.map) == 0) ||
               job_fail(reader->job, read->line, "a waif's class, #%" PRId64 ", does not exist",
                        waif->class_);
    }
    const SerialArray *const keys = lineage_waif_keys(lineage, class_->id);
    if (keys->count != read->property_count) {
        return job_fail(reader->job, read->line,
                        "a waif has %" PRId64 " properties, but its class #%" PRId64
                        " gives it %" PRId64,
                        read->property_count, class_->id, (int64_t)keys->count);
    }
    Value properties = map_new();
    for (Tcl_Size i = 0; i < map_length(waif->properties.map) && reader_is_ok(reader); i++) {
        const MapNode *const entry = map_at(waif->properties.map, i);
        reader_check(reader, map_put(&reader->meter, &properties,
                                     value_int(keys->items[entry->key.integer]),
                                     value_retain(entry->value)));
    }
    value_store(&waif->properties, properties);
    waif->class_serial = class_->serial;
    return reader_is_ok(reader);
}

bool unpack_settle_waifs(Unpacker *unpacker, Lineage *lineage)
{
    bool is_settled = true;
    for (Tcl_Size i = 0; i < unpacker->waifs.count && is_settled; i++) {
        is_settled = settle(unpacker->reader, &unpacker->waifs.items[i], lineage);
    }
    return is_settled;
}
