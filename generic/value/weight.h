/*
 * A value's weight is its size on a 64-bit server, which counts a shared part each time. It is
 * what value_bytes() gives, and what max_list_value_bytes and max_map_value_bytes limit.
 *
 * Each list and map carries a guess, `nested`, of what its parts weigh beyond so many integers.
 * Edits add to it, apart from the VM's `l[i] = x` in place. The guess only says when to weigh:
 * nothing is refused until it has been weighed exactly.
 */
#ifndef MOO_WEIGHT_H
#define MOO_WEIGHT_H

#include "value/list.h"
#include "value/map.h"
#include "value/meter.h"
#include "value/packed_text.h"

enum {
    SCALAR_WEIGHT = 16,
    COLLECTION_WEIGHT = 32,
    ENTRY_WEIGHT = 24 + 2 * SCALAR_WEIGHT
};

/* Exact up to `most`, and beyond it just something greater; -1, with a fault, if it was stopped. */
int64_t weight_of(Meter *meter, Value value, int64_t most);

/* What a value is thought to weigh beyond an integer. */
static ALWAYS_INLINE int64_t weight_guess(Value value)
{
    if (!value_is_counted(value)) {
        return 0;
    }
    if (value.type == TYPE_STR) {
        return value.text->bytes == NULL && !text_is_packed(value.text)
                   ? 1
                   : (int64_t)value.text->length + 1;
    }
    if (value.type == TYPE_LIST) {
        return COLLECTION_WEIGHT - SCALAR_WEIGHT + (int64_t)value.list->length * SCALAR_WEIGHT +
               value.list->nested;
    }
    return value.type == TYPE_MAP
               ? COLLECTION_WEIGHT - SCALAR_WEIGHT + (int64_t)map_length(value.map) * ENTRY_WEIGHT +
                     value.map->nested
               : 0;
}

static ALWAYS_INLINE void weight_set_nested(Value collection, int64_t nested)
{
    *(collection.type == TYPE_LIST ? &collection.list->nested : &collection.map->nested) =
        nested < INT32_MAX ? (int32_t)nested : INT32_MAX;
}

static ALWAYS_INLINE int64_t weight_limit(const Meter *meter, Value collection)
{
    return collection.type == TYPE_LIST ? meter->sizes.list_weight : meter->sizes.map_weight;
}

/* Adds to a list's guess for one more element, unless the list would then have to be weighed. */
static ALWAYS_INLINE bool weight_take_in(const Meter *meter, Value list, Value item)
{
    if (!value_is_counted(item) && list.list->nested == 0) {
        return true;
    }
    const int64_t added = weight_guess(item);
    if (2 * (int64_t)SCALAR_WEIGHT + weight_guess(list) + added > meter->sizes.list_weight) {
        return false;
    }
    weight_set_nested(list, list.list->nested + added);
    return true;
}

/* For a list or map whose guess is too great: false, with a fault, if it is indeed too heavy. */
bool weight_check(Meter *meter, Value collection);

/* An edit that may make a list or a map heavier goes between the next two. */
typedef struct {
    int64_t nested;
    Value before; /* if it may be refused: the value as it was, which the edit then has to copy */
} Gain;

/* `added` is the guess for what goes in, and `count` the most elements or entries that it adds. */
static ALWAYS_INLINE Gain weight_begin_gain(const Meter *meter, Value collection, int64_t added,
                                            int64_t count)
{
    const bool is_list = collection.type == TYPE_LIST;
    const int64_t weight = SCALAR_WEIGHT + weight_guess(collection) + added +
                           count * (is_list ? SCALAR_WEIGHT : ENTRY_WEIGHT);
    return (Gain){(is_list ? collection.list->nested : collection.map->nested) + added,
                  weight > weight_limit(meter, collection) ? value_retain(collection) : VALUE_NONE};
}

bool weight_settle(Meter *meter, Value *collection, TAKEN Value before, bool succeeded);

/* False, with a fault and the value as it was, if the edit failed or made it too heavy. */
static ALWAYS_INLINE bool weight_end_gain(Meter *meter, Value *collection, Gain gain,
                                          bool succeeded)
{
    if (succeeded) {
        weight_set_nested(*collection, gain.nested);
    }
    return LIKELY(gain.before.type == TYPE_NONE)
               ? succeeded
               : weight_settle(meter, collection, gain.before, succeeded);
}

#endif
