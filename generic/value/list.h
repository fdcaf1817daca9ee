/*
 * A list has two forms, as a Tcl_Obj does: a vector of tagged values, and a real Tcl list.
 *
 * A list built in MOO has the vector, and gets its Tcl form when it first goes out (to_tcl.h).
 * A Tcl list of strings comes in borrowed: it has no vector and is read in place, until an edit
 * copies it. Read elements with list_at(), which serves both.
 */
#ifndef MOO_LIST_H
#define MOO_LIST_H

#include "value/meter.h"
#include "value/scatter_range.h"
#include "value/text.h"
#include "value/to_tcl.h"

#include <stdlib.h>

struct List {
    Tcl_Size references;
    Tcl_Size length, capacity;
    int32_t nested;    /* see weight.h */
    Tcl_Obj **strings; /* the elements of a borrowed list, else NULL */
    union {
        TclForm *form;
        List *next_dead;
    };
    Value items[];
};

static inline BORROWED Value list_at(const List *list, Tcl_Size index)
{
    return LIKELY(list->strings == NULL) ? list->items[index] : text_borrow(list->strings[index]);
}

/* Whether `items` may be changed as they stand. */
static inline bool list_is_editable(const List *list)
{
    return list->references == 1 && list->form == NULL;
}

/* Adds to a list that is editable and has room. */
static inline void list_push(List *list, TAKEN Value item)
{
    value_put(&list->items[list->length++], item);
}

/* How many values from the first on are not counted, or a little fewer: it goes by fours. */
static ALWAYS_INLINE Tcl_Size list_skip_uncounted(const Value *items, Tcl_Size count)
{
    Tcl_Size i = 0;
    while (count - i >= 4 &&
           ((items[i].type | items[i + 1].type | items[i + 2].type | items[i + 3].type) &
            TYPE_COUNTED) == 0) {
        i += 4;
    }
    return i;
}

static inline size_t list_bytes(int64_t capacity)
{
    return sizeof(List) + (size_t)capacity * sizeof(Value);
}

/* NULL if there is none of that capacity. */
static ALWAYS_INLINE List *list_spare_block(Spares *spares, int64_t capacity)
{
    return capacity <= LONGEST_SPARE_LIST && spares != NULL
               ? shelf_take(&spares->lists[capacity], list_bytes(capacity))
               : NULL;
}

/* Disposes of a list whose elements have been seen to. */
static ALWAYS_INLINE void list_keep_block(Spares *spares, TAKEN List *list)
{
    if (list->capacity > LONGEST_SPARE_LIST || spares == NULL ||
        !shelf_put(&spares->lists[list->capacity], list, list_bytes(list->capacity))) {
        free(list);
    }
}

static ALWAYS_INLINE Value list_start(List *block, Tcl_Size capacity)
{
    *block = (List){.references = 1, .capacity = capacity};
    return (Value){.list = block, .type = TYPE_LIST};
}

Value list_allocate(Meter *meter, int64_t capacity);

/* An empty, editable list with room for `capacity` elements. */
static ALWAYS_INLINE Value list_new(Meter *meter, int64_t capacity)
{
    List *const spare = LIKELY(capacity <= meter->sizes.list && meter->credit > 0)
                            ? list_spare_block(meter->spares, capacity)
                            : NULL;
    if (UNLIKELY(spare == NULL)) {
        return list_allocate(meter, capacity);
    }
    meter_note(meter, list_bytes(capacity));
    return list_start(spare, (Tcl_Size)capacity);
}

/* The same, for a size that no script chooses: it knows no limit and cannot fail. */
Value list_reserved(Tcl_Size capacity);

/* A list of a few values; it knows no limit and cannot fail. */
Value list_of(Tcl_Size count, TAKEN const Value *items);

/* As list_reserved and list_of, from the spares if there is one. */
static ALWAYS_INLINE Value list_spare(Spares *spares, Tcl_Size capacity)
{
    List *const spare = list_spare_block(spares, capacity);
    return spare == NULL ? list_reserved(capacity) : list_start(spare, capacity);
}

static ALWAYS_INLINE Value list_spare_of(Spares *spares, Tcl_Size count, TAKEN const Value *items)
{
    const Value list = list_spare(spares, count);
    for (Tcl_Size i = 0; i < count; i++) {
        value_put(&list.list->items[i], items[i]);
    }
    list.list->length = count;
    return list;
}

/* The same, from a meter's spares, and counted by it. */
static ALWAYS_INLINE Value list_noted(Meter *meter, Tcl_Size count, TAKEN const Value *items)
{
    meter_note(meter, list_bytes(count));
    return list_spare_of(meter->spares, count, items);
}

/* As list_of, of values that the caller keeps. */
Value list_copy_of(Tcl_Size count, const Value *items);

#define LIST_OF(...) list_of(COUNT_OF(((const Value[]){__VA_ARGS__})), (const Value[]){__VA_ARGS__})

#define LIST_NOTED(meter, ...) \
    list_noted(meter, COUNT_OF(((const Value[]){__VA_ARGS__})), (const Value[]){__VA_ARGS__})

/* A Tcl list as a list of strings, in constant time; TYPE_NONE if it is not a list. */
Value list_borrow(Tcl_Obj *object);

/* `count` elements from index `first`, counted from 0; they must exist. */
Value list_slice(Meter *meter, const List *list, Tcl_Size first, Tcl_Size count);

/* The same, as an edit. */
bool list_keep_range(Meter *meter, Value *list, Tcl_Size first, Tcl_Size count);

/* Adds elements of another list to one that is editable and has room. */
void list_push_range(List *list, const List *from, Tcl_Size first, Tcl_Size count);

/* Makes a list editable, with room for `extra` more elements. */
bool list_reserve(Meter *meter, Value *list, int64_t extra);

bool list_append(Meter *meter, Value *list, TAKEN Value item);
bool list_insert(Meter *meter, Value *list, Tcl_Size index, TAKEN Value item);
bool list_remove(Meter *meter, Value *list, Tcl_Size index);
bool list_extend(Meter *meter, Value *list, const List *more);
bool list_replace(Meter *meter, Value *list, RangeCut cut, const List *middle);

#endif
