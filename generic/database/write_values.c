#include "world/db_pack.h"

#include "value/map.h"
#include "value/waif.h"
#include "world/db_bulk.h"

enum {
    /* A value that has grown to this many bytes is measured before any more of it is written. */
    UNMEASURED_BYTES = 1 << 23
};

struct PackLevel {
    Value holder;
    Tcl_Size next;
    const List *order;       /* of a map's keys, if it is not ours */
    const SerialArray *keys; /* of a waif's properties; NULL if its class is gone */
};

void pack_init(Packer *packer, DbWriter *writer, Lineage *lineage)
{
    *packer = (Packer){.writer = writer, .lineage = lineage, .place = archive_task_place(0)};
    Tcl_InitHashTable(&packer->waifs, (int)(sizeof(int64_t) / sizeof(int)));
    Tcl_InitHashTable(&packer->map_orders, TCL_ONE_WORD_KEYS);
}

void pack_free(Packer *packer)
{
    Tcl_DeleteHashTable(&packer->waifs);
    Tcl_DeleteHashTable(&packer->map_orders);
    free(packer->levels.items);
}

/* The archive holds each such map, so no edit can have changed it where it lies. */
void pack_restore_orders(Packer *packer)
{
    const List *const orders = writer_archive(packer->writer, ARCHIVE_MAP_ORDERS).list;
    for (Tcl_Size i = 0; i < orders->length; i++) {
        const Value *const pair = orders->items[i].list->items;
        int is_new = 0;
        Tcl_SetHashValue(
            Tcl_CreateHashEntry(&packer->map_orders, (const char *)pair[0].map, &is_new),
            pair[1].list);
    }
}

static void write_spelt(Packer *packer, Value value)
{
    DbWriter *const writer = packer->writer;
    const MapNode *const entry = map_find(writer_archive(writer, ARCHIVE_SPELLINGS).map,
                                          archive_spelling_key(&packer->place, value.type));
    if (entry != NULL && writer->format == writer->world->format) {
        Tcl_Obj *const line = entry->value.text;
        const Value meaning = archive_unspell(value.type, text_bytes(line), text_size(line));
        if (meaning.type == value.type && meaning.integer == value.integer) {
            writer_text(writer, line);
            return;
        }
    }
    char usual[SPELLING_BYTES];
    writer_bytes(writer, usual, archive_spell(value, usual));
    writer_ascii(writer, "\n");
}

static void begin_waif(Packer *packer, Value value)
{
    DbWriter *const writer = packer->writer;
    const Waif *const waif = value.waif;
    int is_new = 0;
    Tcl_HashEntry *const entry =
        Tcl_CreateHashEntry(&packer->waifs, (const char *)&waif->serial, &is_new);
    if (!is_new) {
        writer_ascii(writer, "r ");
        writer_number(writer, (intptr_t)Tcl_GetHashValue(entry), "\n.\n");
        return;
    }
    const intptr_t number = packer->waifs.numEntries - 1;
    Tcl_SetHashValue(entry, number);
    const Object *const class_ = world_object(writer->world, waif->class_);
    const SerialArray *const keys = class_ != NULL && class_->serial == waif->class_serial
                                        ? lineage_waif_keys(packer->lineage, waif->class_)
                                        : NULL;
    writer_ascii(writer, "c ");
    writer_integer(writer, number);
    writer_integer(writer, keys == NULL ? NOTHING : waif->class_);
    writer_integer(writer, waif->owner);
    writer_integer(writer, keys == NULL ? 0 : keys->count);
    ARRAY_PUSH(packer->levels, ((PackLevel){.holder = value, .keys = keys}));
}

static void begin_map(Packer *packer, Value value)
{
    Tcl_HashEntry *const entry = Tcl_FindHashEntry(&packer->map_orders, (const char *)value.map);
    const PackLevel level = {.holder = value,
                             .order = entry == NULL ? NULL : Tcl_GetHashValue(entry)};
    writer_integer(packer->writer, map_length(value.map));
    ARRAY_PUSH(packer->levels, level);
}

/* Integers and objects are checked as they are written. */
static const char *misfit_of(const DbWriter *writer, Value value)
{
    if (writer->format == FORMAT_TOAST) {
        return NULL;
    }
    return value.type == TYPE_MAP    ? "a map"
           : value.type == TYPE_BOOL ? "a boolean"
           : value.type == TYPE_WAIF ? "a waif"
           : value.type == TYPE_ERR  ? writer_misfit(writer, value)
                                     : NULL;
}

static void begin_value(Packer *packer, Value value)
{
    DbWriter *const writer = packer->writer;
    const char *const misfit = misfit_of(writer, value);
    if (misfit != NULL) {
        writer_refuse(writer, misfit);
        return;
    }
    writer_integer(writer, type_number(value.type));
    switch (value.type) {
    case TYPE_CLEAR:
    case TYPE_NONE:
        break;
    case TYPE_STR:
        writer_text(writer, value.text);
        break;
    case TYPE_ERR:
    case TYPE_FLOAT:
        write_spelt(packer, value);
        break;
    case TYPE_LIST:
        writer_integer(writer, value.list->length);
        ARRAY_PUSH(packer->levels, ((PackLevel){.holder = value}));
        break;
    case TYPE_MAP:
        begin_map(packer, value);
        break;
    case TYPE_WAIF:
        begin_waif(packer, value);
        break;
    default:
        writer_integer(writer, value.integer);
    }
}

static BORROWED Value next_of_waif(DbWriter *writer, PackLevel *level)
{
    while (level->keys != NULL && level->next < level->keys->count) {
        const Tcl_Size index = level->next++;
        const MapNode *const entry =
            map_find(level->holder.waif->properties.map, value_int(level->keys->items[index]));
        if (entry != NULL) {
            writer_integer(writer, index);
            return entry->value;
        }
    }
    writer_ascii(writer, "-1\n.\n");
    return VALUE_NONE;
}

/* TYPE_NONE after the last. */
static BORROWED Value next_part(DbWriter *writer, PackLevel *level)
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

void pack_value(Packer *packer, Value value)
{
    DbWriter *const writer = packer->writer;
    int64_t measure_at = writer->flushed + UNMEASURED_BYTES;
    begin_value(packer, value);
    while (packer->levels.count > 0 && writer_is_ok(writer)) {
        const Value part = next_part(writer, &packer->levels.items[packer->levels.count - 1]);
        if (part.type == TYPE_NONE) {
            packer->levels.count--;
        } else {
            begin_value(packer, part);
        }
        if (writer->flushed >= measure_at) {
            measure_at = INT64_MAX;
            if (bulk_exceeds(value, MOST_VALUE_BYTES)) {
                writer_fail(writer, "has a value that would take more than %d bytes to write",
                            MOST_VALUE_BYTES);
            }
        }
    }
    packer->levels.count = 0;
}
