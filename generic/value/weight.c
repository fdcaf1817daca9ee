#include "value/weight.h"

#include "value/reachable.h"
#include "value/waif.h"

enum {
    FLOAT_WEIGHT = 24,
    WAIF_WEIGHT = 72
};

typedef struct {
    Value holder;
    Tcl_Size next, stride;
    int64_t flat_total; /* what the total would come to if all its parts were integers */
} Level;

/* Without the values that it holds. */
static int64_t own_weight(Value value)
{
    switch (value.type) {
    case TYPE_FLOAT:
        return FLOAT_WEIGHT;
    case TYPE_STR:
        return SCALAR_WEIGHT + (int64_t)text_length(value.text) + 1;
    case TYPE_LIST:
        return COLLECTION_WEIGHT;
    case TYPE_MAP:
        return COLLECTION_WEIGHT +
               (int64_t)map_length(value.map) * (ENTRY_WEIGHT - 2 * SCALAR_WEIGHT);
    case TYPE_WAIF:
        return WAIF_WEIGHT;
    default:
        return SCALAR_WEIGHT;
    }
}

/* Only the values of a waif's properties count, and not their keys. */
static Level level_of(Value value, int64_t total)
{
    return value.type == TYPE_WAIF
               ? (Level){value.waif->properties, 1, 2, total}
               : (Level){value, 0, 1,
                         total + (int64_t)reachable_count_parts(value) * SCALAR_WEIGHT};
}

int64_t weight_of(Meter *meter, Value value, int64_t most)
{
    ARRAY(Level) levels = {0};
    int64_t total = own_weight(value);
    if (reachable_has_parts(value)) {
        ARRAY_PUSH(levels, level_of(value, total));
    }
    while (levels.count > 0 && total <= most) {
        Level *const level = &levels.items[levels.count - 1];
        if (!meter_spend(meter, 1)) {
            total = -1;
            break;
        }
        if (level->next >= reachable_count_parts(level->holder)) {
            weight_set_nested(level->holder, total - level->flat_total);
            levels.count--;
            continue;
        }
        const Value part = reachable_part(level->holder, level->next);
        level->next += level->stride;
        const int64_t weight = own_weight(part);
        total = total > INT64_MAX - weight ? INT64_MAX : total + weight;
        if (reachable_has_parts(part)) {
            ARRAY_PUSH(levels, level_of(part, total));
        }
    }
    free(levels.items);
    return total;
}

bool weight_check(Meter *meter, Value collection)
{
    /* A guess keeps what has been taken out since, which the parts' own guesses will show. */
    const int64_t limit = weight_limit(meter, collection);
    const Tcl_Size count = reachable_count_parts(collection);
    int64_t nested = 0;
    for (Tcl_Size i = 0; i < count; i++) {
        nested += weight_guess(reachable_part(collection, i));
    }
    weight_set_nested(collection, nested);
    if (SCALAR_WEIGHT + weight_guess(collection) <= limit) {
        return meter_spend(meter, count);
    }
    const int64_t weight = weight_of(meter, collection, limit);
    return weight >= 0 && (weight <= limit || meter_too_heavy(meter, collection.type, limit));
}

bool weight_settle(Meter *meter, Value *collection, TAKEN Value before, bool succeeded)
{
    if (succeeded && weight_check(meter, *collection)) {
        value_release(before);
        return true;
    }
    value_store(collection, before);
    return false;
}
