#include "database/read_values.h"

#include "value/map.h"
#include "value/waif.h"
#include "world/anonymous.h"

struct OpenValue {
    Type type;
    Tcl_Size first; /* where its parts begin in `items` */
    Tcl_Size count; /* of a list's or map's parts; or a waif's number */
};

/* Until it is settled, a waif's properties are keyed by their numbers in the file. */
struct ReadWaif {
    Value waif;
    int64_t property_count, line;
    bool is_open, holds_itself;
};

static void drop_items(ValueReader *values, Tcl_Size first)
{
    while (values->items.count > first) {
        value_release(values->items.items[--values->items.count]);
    }
}

void value_reader_free(ValueReader *values)
{
    for (Tcl_Size i = 0; i < values->waifs.count; i++) {
        value_release(values->waifs.items[i].waif);
    }
    free(values->items.items);
    free(values->open.items);
    free(values->waifs.items);
    anonymous_numbers_free(&values->anonymous);
}

static Value read_spelt(LineReader *reader, Type type)
{
    const char *const what = type == TYPE_FLOAT ? "a finite float" : "the number of an error";
    const DbLine line = read_line(reader, what);
    const Value value = archive_unspell(type, line.bytes, line.size);
    if (value.type == TYPE_NONE) {
        line_reader_unexpected(reader, what, line);
        return value_int(0);
    }
    char usual[SPELLING_BYTES];
    const Value key = archive_spelling_key(&reader->place, type);
    if (archive_spell(value, usual) != line.size ||
        memcmp(usual, line.bytes, (size_t)line.size) != 0) {
        line_reader_check(reader,
                          map_put(&reader->meter, line_reader_archive(reader, ARCHIVE_SPELLINGS),
                                  key, text_from_bytes(line.bytes, line.size)));
    }
    Value *const last_error = line_reader_archive(reader, ARCHIVE_LAST_ERROR);
    if (type == TYPE_ERR && reader->world->format <= FORMAT_LAMBDA &&
        value.integer > last_error->integer) {
        last_error->integer = value.integer;
    }
    return value;
}

static Value open_value(ValueReader *values, Type type, Tcl_Size count)
{
    ARRAY_PUSH(values->open, ((OpenValue){type, values->items.count, count}));
    return VALUE_PENDING;
}

static Value refer_to_waif(ValueReader *values, int64_t number)
{
    LineReader *const reader = values->reader;
    if (number < 0 || number >= values->waifs.count) {
        line_reader_fail(reader, "waif %" PRId64 " is used but has not been defined", number);
    } else if (read_pattern(reader, "the \".\" that ends a waif", ".", NULL)) {
        ReadWaif *const read = &values->waifs.items[number];
        read->holds_itself |= read->is_open;
        return value_retain(read->waif);
    }
    return value_int(0);
}

static Value begin_waif(ValueReader *values)
{
    LineReader *const reader = values->reader;
    const DbLine line = read_line(reader, "a waif");
    int64_t number = 0;
    if (line_matches(line, "r %", &number)) {
        return refer_to_waif(values, number);
    }
    if (!line_matches(line, "c %", &number)) {
        line_reader_unexpected(reader, "a waif", line);
    } else if (number != values->waifs.count) {
        line_reader_fail(reader, "the next waif should have the number %" PRId64 ", not %" PRId64,
                         (int64_t)values->waifs.count, number);
    }
    ReadWaif read = {.line = reader->line, .is_open = true};
    const ObjectId class_ = read_integer(reader, "a waif's class");
    const ObjectId owner = read_integer(reader, "a waif's owner");
    read.property_count =
        read_integer_within(reader, "a waif's number of properties", 0, INT32_MAX);
    read.waif = waif_new(class_, 0, owner, ++reader->world->last_serial);
    world_adopt_waif(reader->world, read.waif);
    ARRAY_PUSH(values->waifs, read);
    return open_value(values, TYPE_WAIF, values->waifs.count - 1);
}

static Value begin_toast_value(ValueReader *values, int64_t type)
{
    LineReader *const reader = values->reader;
    if (!world_is_lambda(reader->world)) {
        if (type == type_number(TYPE_BOOL)) {
            return value_bool(read_integer_within(reader, "a boolean", 0, 1) != 0);
        }
        if (type == type_number(TYPE_MAP)) {
            return open_value(values, TYPE_MAP, 2 * read_count(reader, "a map's size", "%"));
        }
        if (type == type_number(TYPE_WAIF)) {
            return begin_waif(values);
        }
        if (type == type_number(TYPE_ANON)) {
            return anonymous_numbers_read(&values->anonymous, reader);
        }
    }
    line_reader_fail(reader, "format %d has no value of type %" PRId64 " that could stand here",
                     reader->world->format, type);
    return value_int(0);
}

/* TYPE_PENDING if it has parts, which come next. */
static Value begin_value(ValueReader *values, int64_t type)
{
    LineReader *const reader = values->reader;
    switch (type) {
    case TYPE_INT:
        return value_int(read_integer(reader, "an integer"));
    case TYPE_OBJ:
        return value_obj(read_integer(reader, "an object's number"));
    case TYPE_STR & ~TYPE_COUNTED:
        return read_packed_text(reader, "a string");
    case TYPE_ERR:
    case TYPE_FLOAT:
        return read_spelt(reader, (Type)type);
    case TYPE_LIST & ~TYPE_COUNTED:
        return open_value(values, TYPE_LIST, read_count(reader, "a list's length", "%"));
    default:
        return begin_toast_value(values, type);
    }
}

static bool wants_part(ValueReader *values, const OpenValue *open)
{
    LineReader *const reader = values->reader;
    const Tcl_Size parts = values->items.count - open->first;
    if (open->type != TYPE_WAIF) {
        return parts < open->count;
    }
    const int64_t index = read_integer_within(reader, "the number of a waif's property", -1,
                                              values->waifs.items[open->count].property_count - 1);
    if (index >= 0) {
        ARRAY_PUSH(values->items, value_int(index));
        return true;
    }
    read_pattern(reader, "the \".\" that ends a waif", ".", NULL);
    return false;
}

static void remember_order(LineReader *reader, Value map, const Value *parts, Tcl_Size count)
{
    Value keys = list_of(0, NULL);
    for (Tcl_Size i = 0; i < count; i += 2) {
        line_reader_append(reader, &keys, value_retain(parts[i]));
    }
    line_reader_append(reader, line_reader_archive(reader, ARCHIVE_MAP_ORDERS),
                       LIST_OF(value_retain(map), keys));
}

static Value make_map(ValueReader *values, const OpenValue *open)
{
    LineReader *const reader = values->reader;
    const Tcl_Size count = values->items.count - open->first;
    Value map = value_retain(reader->world->commons->empty_map);
    bool is_in_order = true;
    for (Tcl_Size i = 0; i < count && line_reader_is_ok(reader); i += 2) {
        const Value *const entry = &values->items.items[open->first + i];
        if (line_reader_check(
                reader, map_accepts_key(&reader->meter, entry[0]) &&
                            map_put(&reader->meter, &map, entry[0], value_retain(entry[1]))) &&
            map_length(map.map) != i / 2 + 1) {
            line_reader_fail(reader, open->type == TYPE_MAP ? "a map has the same key twice"
                                                            : "a waif has the same property twice");
        }
        is_in_order = is_in_order && (i == 0 || map_compare_keys(entry[-2], entry[0]) < 0);
    }
    if (!is_in_order && open->type == TYPE_MAP) {
        remember_order(reader, map, values->items.items + open->first, count);
    }
    drop_items(values, open->first);
    return map;
}

static Value close_waif(const LineReader *reader, ReadWaif *read, TAKEN Value properties)
{
    if (read->holds_itself) {
        job_warn(reader->job, "line %" PRId64 ": a waif holds itself, so it is made invalid",
                 read->line);
        read->waif.waif->class_ = NOTHING;
        value_store(&properties, map_new());
    }
    value_store(&read->waif.waif->properties, properties);
    read->is_open = false;
    return value_retain(read->waif);
}

static Value close_value(ValueReader *values)
{
    LineReader *const reader = values->reader;
    const OpenValue open = values->open.items[--values->open.count];
    if (open.type == TYPE_MAP) {
        return make_map(values, &open);
    }
    if (open.type == TYPE_WAIF) {
        ReadWaif *const read = &values->waifs.items[open.count];
        return close_waif(reader, read, make_map(values, &open));
    }
    const Value list = open.count == 0 ? value_retain(reader->world->commons->empty_list)
                                       : list_new(&reader->meter, open.count);
    if (!line_reader_check(reader, !value_failed(list))) {
        return value_int(0);
    }
    for (Tcl_Size i = 0; i < open.count; i++) {
        list_push(list.list, values->items.items[open.first + i]);
    }
    values->items.count = open.first;
    return list;
}

Value read_value_or(ValueReader *values, Type mark)
{
    static const char what[] = "the type of a value";
    LineReader *const reader = values->reader;
    const int64_t type = read_integer(reader, what);
    if (type == (int64_t)mark && mark != TYPE_INT) {
        return value_mark(mark);
    }
    Value value = begin_value(values, type);
    while (values->open.count > 0 && line_reader_is_ok(reader)) {
        if (value.type != TYPE_PENDING) {
            ARRAY_PUSH(values->items, value);
        }
        value = wants_part(values, &values->open.items[values->open.count - 1])
                    ? begin_value(values, read_integer(reader, what))
                    : close_value(values);
    }
    if (line_reader_is_ok(reader)) {
        return value;
    }
    value_release(value);
    drop_items(values, 0);
    values->open.count = 0;
    return value_int(0);
}

Value read_value(ValueReader *values)
{
    return read_value_or(values, TYPE_INT);
}

static bool settle(LineReader *reader, const ReadWaif *read, Definers *definers)
{
    Waif *const waif = read->waif.waif;
    const Object *const class_ = world_object(reader->world, waif->class_);
    if (class_ == NULL) {
        return (waif->class_ == NOTHING && map_length(waif->properties.map) == 0) ||
               job_fail(reader->job, read->line, "a waif's class, #%" PRId64 ", does not exist",
                        waif->class_);
    }
    const SerialArray *const keys = definers_waif_keys(definers, class_->id);
    if (keys->count != read->property_count) {
        return job_fail(reader->job, read->line,
                        "a waif has %" PRId64 " properties, but its class #%" PRId64
                        " gives it %" PRId64,
                        read->property_count, class_->id, (int64_t)keys->count);
    }
    Value properties = map_new();
    for (Tcl_Size i = 0; i < map_length(waif->properties.map) && line_reader_is_ok(reader); i++) {
        const MapNode *const entry = map_at(waif->properties.map, i);
        line_reader_check(reader, map_put(&reader->meter, &properties,
                                          value_int(keys->items[entry->key.integer]),
                                          value_retain(entry->value)));
    }
    value_store(&waif->properties, properties);
    waif->class_serial = class_->serial;
    return line_reader_is_ok(reader);
}

bool value_reader_settle_waifs(ValueReader *values, Definers *definers)
{
    bool is_settled = true;
    for (Tcl_Size i = 0; i < values->waifs.count && is_settled; i++) {
        is_settled = settle(values->reader, &values->waifs.items[i], definers);
    }
    return is_settled;
}
