/* Reading and replacing the elements and ranges of strings, lists and maps. */
#ifndef MOO_INDEX_H
#define MOO_INDEX_H

#include "value/value.h"

Value index_get(Meter *meter, Value container, Value key);

/* As index_get, for a step on the way to an element that is to be assigned. */
Value index_descend(Meter *meter, Value container, Value key);

Value index_get_range(Meter *meter, Value container, Value from, Value to);

/* What `^` and `$` stand for. */
Value index_first(Meter *meter, Value container);
Value index_last(Meter *meter, Value container);

/* What is assigned to: `[keys[0]]...[keys[depth - 1]]`, then perhaps the range from
 * `keys[depth]` to the next. */
typedef struct {
    const Value *keys;
    Tcl_Size depth;
    bool ends_in_range;
} IndexPath;

/* Every step but the last must be one that index_descend allows. */
bool index_set(Meter *meter, Value *container, IndexPath path, Value item);

/* The same, under the limits on what a list or a map may hold. */
bool index_set_heavy(Meter *meter, Value *container, IndexPath path, Value item);

/* Whichever of the two is needed: a number adds no weight but its place. */
static inline bool index_set_weighed(Meter *meter, Value *container, IndexPath path, Value item)
{
    return value_is_counted(item) && value_is_collection(*container)
               ? index_set_heavy(meter, container, path, item)
               : index_set(meter, container, path, item);
}

#endif
