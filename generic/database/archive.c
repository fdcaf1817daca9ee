#include "database/archive.h"

#include "value/map.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>

Value archive_new(void)
{
    const Value parts[ARCHIVE_COUNT] = {
        [ARCHIVE_FORKED] = list_of(0, NULL),
        [ARCHIVE_SUSPENDED] = list_of(0, NULL),
        [ARCHIVE_INTERRUPTED] = list_of(0, NULL),
        [ARCHIVE_FINALIZING] = list_of(0, NULL),
        [ARCHIVE_CONNECTIONS] = list_of(0, NULL),
        [ARCHIVE_CONNECTION_STYLE] = value_int(CONNECTIONS_WITH_LISTENERS),
        [ARCHIVE_CLOCKS] = list_of(0, NULL),
        [ARCHIVE_SPARE_NUMBER] = value_int(0),
        [ARCHIVE_TIGHT_RECYCLED] = value_int(0),
        [ARCHIVE_WIDE_INTEGERS] = value_int(0),
        [ARCHIVE_LAST_ERROR] = value_int(E_FLOAT),
        [ARCHIVE_SPELLINGS] = map_new(),
        [ARCHIVE_MAP_ORDERS] = list_of(0, NULL),
        [ARCHIVE_PARENT_LISTS] = map_new(),
    };
    return list_of(ARCHIVE_COUNT, parts);
}

void archive_set(World *world, ArchivePart part, TAKEN Value value)
{
    const Value archive = archive_new();
    for (int i = 0; i < ARCHIVE_COUNT && world->archive.type == TYPE_LIST; i++) {
        value_store(&archive.list->items[i], value_retain(world->archive.list->items[i]));
    }
    value_store(&archive.list->items[part], value);
    value_store(&world->archive, archive);
}

BORROWED Value archive_parents(const World *world, const Object *object)
{
    const MapNode *const entry =
        map_find(archive_get(world->archive, ARCHIVE_PARENT_LISTS).map, value_int(object->serial));
    if (entry == NULL || !object->has_parent_list) {
        return VALUE_NONE;
    }
    Tcl_Size matched = 0;
    for (Tcl_Size i = 0; i < entry->value.list->length; i++) {
        const ObjectId parent = entry->value.list->items[i].integer;
        if (parent != NOTHING &&
            (matched == object->parents.count || parent != object->parents.items[matched++])) {
            return VALUE_NONE;
        }
    }
    return matched == object->parents.count ? entry->value : VALUE_NONE;
}

Value archive_spelling_key(SpellingPlace *place, Type type)
{
    const uint32_t ordinal = type == TYPE_FLOAT ? 2 * place->floats++ : 2 * place->errors++ + 1;
    return value_int((int64_t)((uint64_t)place->holder << 32 | ordinal));
}

Tcl_Size archive_spell(Value value, char line[SPELLING_BYTES])
{
    return value.type == TYPE_FLOAT ? snprintf(line, SPELLING_BYTES, "%.19g", value.real)
                                    : snprintf(line, SPELLING_BYTES, "%d", (int)value.integer);
}

Value archive_unspell(Type type, const char *line, Tcl_Size size)
{
    char *end = NULL;
    if (size == 0 || strspn(line, "0123456789+-.eE") != (size_t)size) {
        return VALUE_NONE;
    }
    if (type == TYPE_FLOAT) {
        const double real = strtod(line, &end);
        return end == line + size && isfinite(real) ? value_float(real) : VALUE_NONE;
    }
    /* ToastStunt writes 64 bits of which it has set only the low 32. */
    errno = 0;
    const uint32_t code = (uint32_t)strtoll(line, &end, 10);
    return end == line + size && errno == 0 && code < ERROR_COUNT ? value_err((ErrorCode)code)
                                                                  : VALUE_NONE;
}
