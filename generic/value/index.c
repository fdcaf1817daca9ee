#include "value/index.h"

#include "value/list.h"
#include "value/map.h"
#include "value/meter.h"
#include "value/weight.h"

static const Type sequences[] = {TYPE_STR, TYPE_LIST, TYPE_MAP, TYPE_NONE};
static const Type sliceable[] = {TYPE_LIST, TYPE_MAP, TYPE_STR, TYPE_NONE};

static bool is_sequence(Value value)
{
    return value.type == TYPE_LIST || value.type == TYPE_STR;
}

static Tcl_Size length_of(Value sequence)
{
    return sequence.type == TYPE_LIST ? sequence.list->length : text_length(sequence.text);
}

static ALWAYS_INLINE bool check_key_type(Meter *meter, Value container, Value key)
{
    if (!is_sequence(container) && container.type != TYPE_MAP) {
        return REFUSE(meter, E_TYPE, "cannot index %t", container);
    }
    if (container.type == TYPE_MAP ? value_is_collection(key) : key.type != TYPE_INT) {
        return REFUSE(meter, E_TYPE, "cannot index %t with %t", container, key);
    }
    return true;
}

static ALWAYS_INLINE bool check_index(Meter *meter, Value sequence, Value index)
{
    const Tcl_Size length = length_of(sequence);
    return (index.integer >= 1 && index.integer <= length) ||
           REFUSE(meter, E_RANGE, "index %v is outside %t of length %v", index, sequence,
                  value_int(length));
}

static Value missing_key(Meter *meter, Value key)
{
    return RAISE(meter, E_RANGE, "the map has no key %v", key);
}

Value index_get(Meter *meter, Value container, Value key)
{
    if (!check_key_type(meter, container, key)) {
        return VALUE_FAILED;
    }
    if (container.type == TYPE_MAP) {
        if (key.type == TYPE_STR && !meter_spend(meter, text_size(key.text))) {
            return VALUE_FAILED;
        }
        const MapNode *const entry = map_find(container.map, key);
        return entry == NULL ? missing_key(meter, key) : value_retain(entry->value);
    }
    if (!check_index(meter, container, key)) {
        return VALUE_FAILED;
    }
    const Tcl_Size index = (Tcl_Size)key.integer - 1;
    return container.type == TYPE_LIST ? value_retain(list_at(container.list, index))
                                       : text_slice(meter, container.text, index, 1);
}

Value index_descend(Meter *meter, Value container, Value key)
{
    static const Type holders[] = {TYPE_LIST, TYPE_MAP, TYPE_WAIF, TYPE_NONE};
    if (!value_is_collection(container)) {
        return RAISE_MISMATCH(meter, holders, container, "cannot assign into an element of %t",
                              container);
    }
    if (container.type == TYPE_LIST && key.type != TYPE_INT) {
        return RAISE_MISMATCH(meter, fault_expect(TYPE_INT), key, "cannot index a list with %t",
                              key);
    }
    return map_accepts_key(meter, key) ? index_get(meter, container, key) : VALUE_FAILED;
}

static ALWAYS_INLINE bool check_range_types(Meter *meter, Value container, Value from, Value to)
{
    if (container.type == TYPE_MAP) {
        return map_accepts_key(meter, from) && map_accepts_key(meter, to);
    }
    const Value wrong = from.type != TYPE_INT ? from : to;
    return wrong.type == TYPE_INT ||
           REFUSE_MISMATCH(meter, fault_expect(TYPE_INT), wrong,
                           "a range of %t cannot be bounded by %t", container, wrong);
}

static bool outside_range(Meter *meter, Value sequence, Value from, Value to)
{
    return REFUSE(meter, E_RANGE, "range %v..%v is outside %t of length %v", from, to, sequence,
                  value_int(length_of(sequence)));
}

/* Both ends of a map's range must be keys of it. */
static bool cut_map(Meter *meter, const Map *map, Value from, Value to, RangeCut *cut)
{
    *cut = (RangeCut){map_index_of(map, from), map_index_of(map, to) + 1};
    if (cut->head < 0 || cut->tail == 0) {
        missing_key(meter, cut->head < 0 ? from : to);
        return false;
    }
    return true;
}

static NEVER_INLINE Value get_map_range(Meter *meter, const Map *map, Value from, Value to)
{
    Value range = map_new();
    RangeCut cut;
    return value_if(map_compare_keys(from, to) > 0 ||
                        (cut_map(meter, map, from, to, &cut) &&
                         map_put_range(meter, &range, map, cut.head, cut.tail)),
                    range);
}

Value index_get_range(Meter *meter, Value container, Value from, Value to)
{
    if (!is_sequence(container) && container.type != TYPE_MAP) {
        return RAISE_MISMATCH(meter, sliceable, container, "cannot take a range of %t", container);
    }
    if (!check_range_types(meter, container, from, to)) {
        return VALUE_FAILED;
    }
    if (container.type == TYPE_MAP) {
        return get_map_range(meter, container.map, from, to);
    }
    const bool empty = from.integer > to.integer;
    if (!empty && (from.integer < 1 || to.integer > length_of(container))) {
        outside_range(meter, container, from, to);
        return VALUE_FAILED;
    }
    const Tcl_Size first = empty ? 0 : (Tcl_Size)from.integer - 1;
    const Tcl_Size count = empty ? 0 : (Tcl_Size)to.integer - first;
    return container.type == TYPE_LIST ? list_slice(meter, container.list, first, count)
                                       : text_slice(meter, container.text, first, count);
}

static Value bound(Meter *meter, Value container, bool last)
{
    if (is_sequence(container)) {
        const Tcl_Size length = length_of(container);
        return value_int(last ? length : length > 0);
    }
    if (container.type != TYPE_MAP) {
        return RAISE_MISMATCH(meter, sequences, container, "%t has no first or last index",
                              container);
    }
    const Tcl_Size length = map_length(container.map);
    if (length == 0) {
        return RAISE(meter, E_RANGE, "an empty map has no first or last key");
    }
    return value_retain(map_at(container.map, last ? length - 1 : 0)->key);
}

Value index_first(Meter *meter, Value container)
{
    return bound(meter, container, false);
}

Value index_last(Meter *meter, Value container)
{
    return bound(meter, container, true);
}

static NEVER_INLINE bool set_map_range(Meter *meter, Value *map, Value from, Value to,
                                       const Map *middle)
{
    const Map *const old = map->map;
    RangeCut cut;
    Value result = map_new();
    if (!cut_map(meter, old, from, to, &cut) || !map_put_range(meter, &result, old, 0, cut.head) ||
        !map_put_range(meter, &result, middle, 0, map_length(middle)) ||
        !map_put_range(meter, &result, old, cut.tail, map_length(old))) {
        value_release(result);
        return false;
    }
    value_store(map, result);
    return true;
}

static bool set_range(Meter *meter, Value *container, Value from, Value to, Value middle)
{
    if (container->type != middle.type) {
        return REFUSE_MISMATCH(meter, fault_expect(container->type), middle,
                               "cannot replace a range of %t with %t", *container, middle);
    }
    if (!is_sequence(middle) && middle.type != TYPE_MAP) {
        return REFUSE_MISMATCH(meter, sliceable, middle, "cannot replace a range of %t", middle);
    }
    if (!check_range_types(meter, *container, from, to)) {
        return false;
    }
    if (middle.type == TYPE_MAP) {
        return set_map_range(meter, container, from, to, middle.map);
    }
    RangeCut cut;
    if (!range_cut(length_of(*container), from.integer < 1 ? 0 : from.integer - 1, to.integer,
                   &cut)) {
        return outside_range(meter, *container, from, to);
    }
    return middle.type == TYPE_LIST ? list_replace(meter, container, cut, middle.list)
                                    : text_replace(meter, container, cut, middle.text);
}

static bool set_character(Meter *meter, Value *text, Value index, Value item)
{
    if (item.type != TYPE_STR) {
        return REFUSE(meter, E_TYPE, "cannot replace a character with %t", item);
    }
    if (!check_index(meter, *text, index)) {
        return false;
    }
    if (text_length(item.text) != 1) {
        return REFUSE(meter, E_INVARG, "%v is not one character", item);
    }
    const Tcl_Size end = (Tcl_Size)index.integer;
    return text_replace(meter, text, (RangeCut){end - 1, end}, item.text);
}

bool index_set(Meter *meter, Value *container, IndexPath path, Value item)
{
    if (path.depth == 0 && path.ends_in_range) {
        return set_range(meter, container, path.keys[0], path.keys[1], item);
    }
    if (path.depth == 0) {
        value_store(container, value_retain(item));
        return true;
    }
    const Value key = path.keys[0];
    const IndexPath rest = {path.keys + 1, path.depth - 1, path.ends_in_range};
    const bool is_last = rest.depth == 0 && !rest.ends_in_range;
    if (!check_key_type(meter, *container, key)) {
        return false;
    }
    if (container->type == TYPE_LIST) {
        return check_index(meter, *container, key) && list_reserve(meter, container, 0) &&
               index_set(meter, &container->list->items[key.integer - 1], rest, item);
    }
    if (container->type == TYPE_STR) {
        return set_character(meter, container, key, item);
    }
    if (is_last) {
        return map_put(meter, container, key, value_retain(item));
    }
    MapNode *const entry = map_open(meter, container, key);
    if (entry == NULL || !index_set(meter, &entry->value, rest, item)) {
        return false;
    }
    value_store(&entry->key, value_retain(key));
    return true;
}

bool index_set_heavy(Meter *meter, Value *container, IndexPath path, Value item)
{
    const int64_t added = weight_guess(item) + (path.depth > 0 ? weight_guess(path.keys[0]) : 0);
    const Gain gain = weight_begin_gain(meter, *container, added, 1);
    return weight_end_gain(meter, container, gain, index_set(meter, container, path, item));
}
