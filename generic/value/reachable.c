#include "value/reach.h"

#include "value/list.h"
#include "value/map.h"
#include "value/waif.h"

Tcl_Size reach_count_parts(Value value)
{
    return value.type == TYPE_LIST  ? value.list->length
           : value.type == TYPE_MAP ? 2 * map_length(value.map)
                                    : value.type == TYPE_WAIF;
}

BORROWED Value reach_part(Value value, Tcl_Size index)
{
    if (value.type == TYPE_MAP) {
        const MapNode *const entry = map_at(value.map, index / 2);
        return index % 2 == 0 ? entry->key : entry->value;
    }
    return value.type == TYPE_LIST ? list_at(value.list, index) : value.waif->properties;
}

void reach_init(Reach *reach)
{
    *reach = (Reach){0};
    Tcl_InitHashTable(&reach->seen, TCL_ONE_WORD_KEYS);
}

/* Maps share their nodes, so a value with one reference may still be met through several. */
static void add(Reach *reach, Value value, bool may_repeat)
{
    int is_new = value_is_counted(value);
    if (is_new && (may_repeat || *value.references > 1)) {
        Tcl_CreateHashEntry(&reach->seen, (const char *)value.references, &is_new);
    }
    if (is_new) {
        ARRAY_PUSH(reach->waiting, value);
    }
}

void reach_add(Reach *reach, Value value)
{
    add(reach, value, false);
}

BORROWED Value reach_next(Reach *reach)
{
    if (reach->waiting.count == 0) {
        return VALUE_NONE;
    }
    const Value value = reach->waiting.items[--reach->waiting.count];
    for (Tcl_Size i = 0; i < reach_count_parts(value); i++) {
        add(reach, reach_part(value, i), value.type == TYPE_MAP);
    }
    return value;
}

void reach_free(Reach *reach)
{
    free(reach->waiting.items);
    Tcl_DeleteHashTable(&reach->seen);
}
