/*
 * Visits each string, list, map and waif that can be reached from some values, once however often
 * it is shared, and without recursion. Nothing may change meanwhile.
 */
#ifndef MOO_REACHABLE_H
#define MOO_REACHABLE_H

#include "value/memory.h"
#include "value/value.h"

typedef struct {
    ARRAY(Value) waiting;
    Tcl_HashTable seen; /* only what has several references can be met twice */
} Reachable;

void reachable_init(Reachable *reachable);
void reachable_add(Reachable *reachable, Value value);
void reachable_free(Reachable *reachable);

/* TYPE_NONE when all have been visited. */
BORROWED Value reachable_next(Reachable *reachable);

static inline bool reachable_has_parts(Value value)
{
    return value_is_counted(value) && value.type != TYPE_STR;
}

/* A list's elements, a map's keys and values by turns, or a waif's map of properties. */
Tcl_Size reachable_count_parts(Value value);
BORROWED Value reachable_part(Value value, Tcl_Size index);

#endif
