/*
 * Visits each string, list, map and waif that can be reached from some values, once however often
 * it is shared, and without recursion. Nothing may change meanwhile.
 */
#ifndef MOO_REACH_H
#define MOO_REACH_H

#include "value/memory.h"
#include "value/value.h"

typedef struct {
    ARRAY(Value) waiting;
    Tcl_HashTable seen; /* only what has several references can be met twice */
} Reach;

void reach_init(Reach *reach);
void reach_add(Reach *reach, Value value);
void reach_free(Reach *reach);

/* TYPE_NONE when all have been visited. */
BORROWED Value reach_next(Reach *reach);

static inline bool reach_has_parts(Value value)
{
    return value_is_counted(value) && value.type != TYPE_STR;
}

/* A list's elements, a map's keys and values by turns, or a waif's map of properties. */
Tcl_Size reach_count_parts(Value value);
BORROWED Value reach_part(Value value, Tcl_Size index);

#endif
