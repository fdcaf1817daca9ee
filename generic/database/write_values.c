#include "database/write_values.h"

#include "database/rescue.h"
#include "database/written_size.h"
#include "value/map.h"
#include "value/waif.h"
#include "world/anonymous.h"

enum {
    /* A value that has grown to this many bytes is measured before any more of it is written. */
    UNMEASURED_BYTES = 1 << 23
};

struct WriteLevel {
    Value holder;
    Tcl_Size next;
    const List *order;       /* of a map's keys, if it is not ours */
    const SerialArray *keys; /* of a waif's properties; NULL if its class is gone */
};

void value_writer_init(ValueWriter *values, LineWriter *writer, Definers *definers)
{
    *values = (ValueWriter){.writer = writer, .definers = definers, .place = archive_task_place(0)};
    values->stand_ins = map_new();
    Tcl_InitHashTable(&values->waifs, (int)(sizeof(int64_t) / sizeof(int)));
    Tcl_InitHashTable(&values->anonymous_numbers, (int)(sizeof(int64_t) / sizeof(int)));
    Tcl_InitHashTable(&values->map_orders, TCL_ONE_WORD_KEYS);
}

void value_writer_free(ValueWriter *values)
{
    Tcl_DeleteHashTable(&values->waifs);
    Tcl_DeleteHashTable(&values->map_orders);
    Tcl_DeleteHashTable(&values->anonymous_numbers);
    free(values->anonymous.items);
    free(values->levels.items);
    value_release(values->stand_ins);
}

/* The archive holds each such map, so no edit can have changed it where it lies. */
void value_writer_restore_orders(ValueWriter *values)
{
    const List *const orders = line_writer_archive(values->writer, ARCHIVE_MAP_ORDERS).list;
    for (Tcl_Size i = 0; i < orders->length; i++) {
        const Value *const pair = orders->items[i].list->items;
        int is_new = 0;
        Tcl_SetHashValue(
            Tcl_CreateHashEntry(&values->map_orders, (const char *)pair[0].map, &is_new),
            pair[1].list);
    }
}

static void write_spelt(ValueWriter *values, Value value)
{
    LineWriter *const writer = values->writer;
    const MapNode *const entry = map_find(line_writer_archive(writer, ARCHIVE_SPELLINGS).map,
                                          archive_spelling_key(&values->place, value.type));
    if (entry != NULL && writer->format == writer->world->format) {
        Tcl_Obj *const line = entry->value.text;
        const Value meaning = archive_unspell(value.type, text_bytes(line), text_size(line));
        if (meaning.type == value.type && meaning.integer == value.integer) {
            write_text(writer, line);
            return;
        }
    }
    char usual[SPELLING_BYTES];
    write_bytes(writer, usual, archive_spell(value, usual));
    write_ascii(writer, "\n");
}

static void begin_waif(ValueWriter *values, Value value)
{
    LineWriter *const writer = values->writer;
    const Waif *const waif = value.waif;
    int is_new = 0;
    Tcl_HashEntry *const entry =
        Tcl_CreateHashEntry(&values->waifs, (const char *)&waif->serial, &is_new);
    if (!is_new) {
        write_ascii(writer, "r ");
        write_number(writer, (intptr_t)Tcl_GetHashValue(entry), "\n.\n");
        return;
    }
    const intptr_t number = values->waifs.numEntries - 1;
    Tcl_SetHashValue(entry, number);
    const SerialArray *const keys = world_waif_class(writer->world, waif) != NULL
                                        ? definers_waif_keys(values->definers, waif->class_)
                                        : NULL;
    write_ascii(writer, "c ");
    write_integer(writer, number);
    write_integer(writer, keys == NULL ? NOTHING : waif->class_);
    write_integer(writer, waif->owner);
    write_integer(writer, keys == NULL ? 0 : keys->count);
    ARRAY_PUSH(values->levels, ((WriteLevel){.holder = value, .keys = keys}));
}

static int64_t number_of_anonymous(ValueWriter *values, const Anon *anon)
{
    const World *const world = values->writer->world;
    const Object *const object = anonymous_object(world, anon);
    if (object == NULL) {
        return NOTHING;
    }
    int is_new = 0;
    Tcl_HashEntry *const entry =
        Tcl_CreateHashEntry(&values->anonymous_numbers, (const char *)&anon->serial, &is_new);
    if (is_new) {
        Tcl_SetHashValue(entry, (intptr_t)values->anonymous.count);
        ARRAY_PUSH(values->anonymous, object->id);
    }
    return world->objects.count + (intptr_t)Tcl_GetHashValue(entry);
}

static void begin_map(ValueWriter *values, Value value)
{
    Tcl_HashEntry *const entry = Tcl_FindHashEntry(&values->map_orders, (const char *)value.map);
    const WriteLevel level = {.holder = value,
                              .order = entry == NULL ? NULL : Tcl_GetHashValue(entry)};
    write_integer(values->writer, map_length(value.map));
    ARRAY_PUSH(values->levels, level);
}

/* Integers and objects are checked as they are written. */
static const char *misfit_of(const LineWriter *writer, Value value)
{
    if (writer->format == FORMAT_TOAST) {
        return NULL;
    }
    return value.type == TYPE_MAP    ? "a map"
           : value.type == TYPE_BOOL ? "a boolean"
           : value.type == TYPE_WAIF ? "a waif"
           : value.type == TYPE_ANON ? "an anonymous object"
           : value.type == TYPE_ERR  ? line_writer_misfit(writer, value)
                                     : NULL;
}

static void begin_value(ValueWriter *values, Value value)
{
    LineWriter *const writer = values->writer;
    const char *const misfit = misfit_of(writer, value);
    if (misfit != NULL) {
        line_writer_refuse(writer, misfit);
        return;
    }
    write_integer(writer, type_number(value.type));
    switch (value.type) {
    case TYPE_CLEAR:
    case TYPE_NONE:
        break;
    case TYPE_STR:
        write_text(writer, value.text);
        break;
    case TYPE_ERR:
    case TYPE_FLOAT:
        write_spelt(values, value);
        break;
    case TYPE_LIST:
        write_integer(writer, value.list->length);
        ARRAY_PUSH(values->levels, ((WriteLevel){.holder = value}));
        break;
    case TYPE_MAP:
        begin_map(values, value);
        break;
    case TYPE_WAIF:
        begin_waif(values, value);
        break;
    case TYPE_ANON:
        write_integer(writer, number_of_anonymous(values, value.anon));
        break;
    default:
        write_integer(writer, value.integer);
    }
}

static BORROWED Value next_of_waif(LineWriter *writer, WriteLevel *level)
{
    while (level->keys != NULL && level->next < level->keys->count) {
        const Tcl_Size index = level->next++;
        const MapNode *const entry =
            map_find(level->holder.waif->properties.map, value_int(level->keys->items[index]));
        if (entry != NULL) {
            write_integer(writer, index);
            return entry->value;
        }
    }
    write_ascii(writer, "-1\n.\n");
    return VALUE_NONE;
}

/* TYPE_NONE after the last. */
static BORROWED Value next_part(LineWriter *writer, WriteLevel *level)
{
    const Value holder = level->holder;
    if (holder.type == TYPE_WAIF) {
        return next_of_waif(writer, level);
    }
    const Tcl_Size index = level->next++;
    if (holder.type == TYPE_LIST) {
        return index < holder.list->length ? list_at(holder.list, index) : VALUE_NONE;
    }
    if (index / 2 == map_length(holder.map)) {
        return VALUE_NONE;
    }
    const MapNode *const entry = level->order == NULL
                                     ? map_at(holder.map, index / 2)
                                     : map_find(holder.map, level->order->items[index / 2]);
    return index % 2 == 0 ? entry->key : entry->value;
}

void write_name(ValueWriter *values, Tcl_Obj *name, const Map *fellows)
{
    LineWriter *const writer = values->writer;
    const Value line = writer->job->is_rescue
                           ? rescue_name(writer, name, fellows, &values->stand_ins)
                           : text_from_obj(name);
    write_text(writer, line.text);
    value_release(line);
}

static void write_whole(ValueWriter *values, Value value)
{
    LineWriter *const writer = values->writer;
    int64_t measure_at = writer->flushed + UNMEASURED_BYTES;
    begin_value(values, value);
    while (values->levels.count > 0 && line_writer_is_ok(writer)) {
        WriteLevel *const level = &values->levels.items[values->levels.count - 1];
        const Value part = next_part(writer, level);
        if (part.type == TYPE_NONE) {
            values->levels.count--;
        } else if (part.type == TYPE_STR && level->holder.type == TYPE_MAP &&
                   level->next % 2 == 1) {
            write_integer(writer, type_number(TYPE_STR));
            write_name(values, part.text, level->holder.map);
        } else {
            begin_value(values, part);
        }
        if (writer->flushed >= measure_at) {
            measure_at = INT64_MAX;
            if (written_size_exceeds(value, MOST_VALUE_BYTES)) {
                line_writer_fail(writer, "has a value that would take more than %d bytes to write",
                                 MOST_VALUE_BYTES);
            }
        }
    }
    values->levels.count = 0;
}

void write_value(ValueWriter *values, Value value)
{
    if (values->writer->job->is_rescue) {
        const Value fitting = rescue_bulk(values->writer, value);
        write_whole(values, fitting);
        value_release(fitting);
    } else {
        write_whole(values, value);
    }
}
