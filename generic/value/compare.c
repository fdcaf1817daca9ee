#include "value/compare.h"

#include "value/list.h"
#include "value/map.h"
#include "value/meter.h"
#include "value/search.h"
#include "value/walk.h"

enum {
    LONGEST_WORD = 256
};

static bool is_bool_and_int(Value left, Value right)
{
    return left.type == TYPE_BOOL && right.type == TYPE_INT;
}

/* For a pair that are not both lists or both maps. Adds its work to the meter's next poll. */
static inline bool scalars_equal(Meter *meter, Value left, Value right, bool case_matters)
{
    if (left.type != right.type) {
        return (is_bool_and_int(left, right) || is_bool_and_int(right, left)) &&
               left.integer == right.integer;
    }
    if (left.type == TYPE_FLOAT) {
        return left.real == right.real;
    }
    if (left.type != TYPE_STR || left.text == right.text) {
        return left.integer == right.integer;
    }
    if (text_is_ascii(left.text) && text_is_ascii(right.text) &&
        left.text->length != right.text->length) {
        return false;
    }
    meter->credit -= text_size(left.text) / 8;
    return case_matters ? text_compare(left.text, right.text, true) == 0
                        : text_is_alike(left.text, right.text);
}

static Tcl_Size length_of(Value collection)
{
    return collection.type == TYPE_LIST ? collection.list->length : map_length(collection.map);
}

static Value walks_equal(Meter *meter, Walk *left, Walk *right, bool case_matters)
{
    while (meter_spend(meter, 1)) {
        const Step a = walk_next(left);
        const Step b = walk_next(right);
        if (a.kind != b.kind || a.kind == STEP_END) {
            return value_int(a.kind == b.kind);
        }
        if (a.kind == STEP_SCALAR && !scalars_equal(meter, a.value, b.value, case_matters)) {
            return value_int(0);
        }
        if (a.kind != STEP_OPEN) {
            continue;
        }
        if (a.value.type != b.value.type || length_of(a.value) != length_of(b.value)) {
            return value_int(0);
        }
        if (value_is_same(a.value, b.value)) {
            walk_skip(left);
            walk_skip(right);
        }
    }
    return VALUE_FAILED;
}

static NEVER_INLINE Value collections_equal(Meter *meter, Value left, Value right,
                                            bool case_matters)
{
    Walk walks[2];
    walk_begin(&walks[0], left);
    walk_begin(&walks[1], right);
    const Value equal = walks_equal(meter, &walks[0], &walks[1], case_matters);
    walk_end(&walks[0]);
    walk_end(&walks[1]);
    return equal;
}

static inline Value equal(Meter *meter, Value left, Value right, bool case_matters)
{
    if (left.type == right.type && value_is_collection(left)) {
        return collections_equal(meter, left, right, case_matters);
    }
    const bool same = scalars_equal(meter, left, right, case_matters);
    return meter_spend(meter, 1) ? value_int(same) : VALUE_FAILED;
}

Value compare_equal(Meter *meter, Value left, Value right, bool case_matters)
{
    return equal(meter, left, right, case_matters);
}

Value compare_order(Meter *meter, Value left, Value right)
{
    if ((left.type == TYPE_INT && right.type == TYPE_FLOAT) ||
        (left.type == TYPE_FLOAT && right.type == TYPE_INT)) {
        return RAISE(meter, E_TYPE, "cannot order %t and %t", left, right);
    }
    if (left.type != right.type || value_is_collection(left)) {
        return RAISE_MISMATCH(meter, fault_expect(left.type), right, "cannot order %t and %t", left,
                              right);
    }
    if (left.type == TYPE_STR && !meter_spend(meter, text_size(left.text) / 8)) {
        return VALUE_FAILED;
    }
    /* ToastStunt holds all booleans to be level, and all waifs and anonymous objects. */
    const bool level = left.type == TYPE_BOOL || left.type == TYPE_WAIF || left.type == TYPE_ANON;
    return value_int(level ? 0 : map_compare_keys(left, right));
}

/* These give the index of the first element that equals the item, else `length`. */

static Tcl_Size find_number(const Value *items, Tcl_Size length, Value item)
{
    const int64_t number = item.integer;
    for (Tcl_Size i = 0; i < length; i++) {
        while (length - i > 4 && items[i].integer != number && items[i + 1].integer != number &&
               items[i + 2].integer != number && items[i + 3].integer != number) {
            i += 4;
        }
        if (items[i].integer == number &&
            (items[i].type == item.type || is_bool_and_int(items[i], item))) {
            return i;
        }
    }
    return length;
}

/* Enough of a word's two ends to tell it from most others of its size. */
static ALWAYS_INLINE uint64_t glance_at(const char *bytes, Tcl_Size size)
{
    return size > 8 ? bytes_blur(bytes_eight(bytes)) + 3 * bytes_blur(bytes_eight(bytes + size - 8))
                    : bytes_blur(bytes_few(bytes, size));
}

/* `word` is ASCII, so whatever equals it has as many bytes. */
static Tcl_Size find_word(const Value *items, Tcl_Size length, const char *word, Tcl_Size size)
{
    const uint64_t glance = glance_at(word, size);
    for (Tcl_Size i = 0; i < length; i++) {
        Tcl_Obj *const text = items[i].text;
        if (items[i].type == TYPE_STR && text_size(text) == size &&
            UNLIKELY(glance_at(text->bytes, size) == glance) &&
            bytes_are_alike(text->bytes, word, size)) {
            return i;
        }
    }
    return length;
}

static ALWAYS_INLINE bool is_word(Value item)
{
    return item.type == TYPE_STR && text_size(item.text) <= LONGEST_WORD &&
           (text_is_ascii(item.text) || bytes_are_ascii(item.text->bytes, item.text->length));
}

static NEVER_INLINE Value position_of_any(Meter *meter, Value item, Value collection,
                                          bool case_matters)
{
    const Tcl_Size length = length_of(collection);
    for (Tcl_Size i = 0; i < length; i++) {
        const Value candidate = collection.type == TYPE_LIST ? list_at(collection.list, i)
                                                             : map_at(collection.map, i)->value;
        const Value found = equal(meter, item, candidate, case_matters);
        if (value_failed(found) || found.integer != 0) {
            return value_failed(found) ? found : value_int(i + 1);
        }
    }
    return value_int(0);
}

Value compare_position(Meter *meter, Value item, Value collection, bool case_matters)
{
    const bool is_number = item.type == TYPE_INT || item.type == TYPE_OBJ || item.type == TYPE_ERR;
    if (collection.type != TYPE_LIST || collection.list->strings != NULL ||
        !(is_number || (!case_matters && is_word(item)))) {
        return position_of_any(meter, item, collection, case_matters);
    }
    const List *const list = collection.list;
    const Tcl_Size index =
        is_number ? find_number(list->items, list->length, item)
                  : find_word(list->items, list->length, item.text->bytes, item.text->length);
    const Value position = value_int(index < list->length ? index + 1 : 0);
    return meter_spend(meter, index + 1) ? position : VALUE_FAILED;
}

Value compare_in(Meter *meter, Value item, Value container)
{
    static const Type collections[] = {TYPE_LIST, TYPE_MAP, TYPE_NONE};
    if (value_is_collection(container)) {
        return compare_position(meter, item, container, false);
    }
    if (item.type != TYPE_STR || container.type != TYPE_STR) {
        return RAISE_MISMATCH(meter, collections, container, "cannot look for %t in %t", item,
                              container);
    }
    const Tcl_Size index = search_forward(meter, container.text, item.text, 0, false);
    return index == SEARCH_STOPPED ? VALUE_FAILED : value_int(index + 1);
}
