#include "value/reachable.h"

#include "value/list.h"
#include "value/map.h"
#include "value/waif.h"

Tcl_Size reachable_count_parts(Value value)
{
    return value.type == TYPE_LIST  ? value.list->length
           : value.type == TYPE_MAP ? 2 * map_length(value.map)
                                    : value.type == TYPE_WAIF;
}

BORROWED Value reachable_part(Value value, Tcl_Size index)
{
    if (value.type == TYPE_MAP) {
        const MapNode *const entry = map_at(value.map, index / 2);
        return index % 2 == 0 ? entry->key : entry->value;
    }
    return value.type == TYPE_LIST ? list_at(value.list, index) : value.waif->properties;
}

void reachable_init(Reachable *reachable)
{
    *reachable = (Reachable){0};
    Tcl_InitHashTable(&reachable->seen, TCL_ONE_WORD_KEYS);
}

/* Maps share their nodes, so a value with one reference may still be met through several. */
static void add(Reachable *reachable, Value value, bool may_repeat)
{
    int is_new = value_is_counted(value);
    if (is_new && (may_repeat || *value.references > 1)) {
        Tcl_CreateHashEntry(&reachable->seen, (const char *)value.references, &is_new);
    }
    if (is_new) {
        ARRAY_PUSH(reachable->waiting, value);
    }
}

void reachable_add(Reachable *reachable, Value value)
{
    add(reachable, value, false);
}

BORROWED Value reachable_next(Reachable *reachable)
{
    if (reachable->waiting.count == 0) {
        return VALUE_NONE;
    }
    const Value value = reachable->waiting.items[--reachable->waiting.count];
    for (Tcl_Size i = 0; i < reachable_count_parts(value); i++) {
        add(reachable, reachable_part(value, i), value.type == TYPE_MAP);
    }
    return value;
}

void reachable_free(Reachable *reachable)
{
    free(reachable->waiting.items);
    Tcl_DeleteHashTable(&reachable->seen);
}
