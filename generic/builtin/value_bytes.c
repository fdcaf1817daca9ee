/* value_bytes(): what a value would weigh on a 64-bit server, which counts a shared part each time.
 */
#include "builtin/families.h"

#include "value/reachable.h"
#include "value/text.h"
#include "value/waif.h"

enum {
    SCALAR_BYTES = 16,
    FLOAT_BYTES = 24,
    COLLECTION_BYTES = 32,
    ENTRY_BYTES = 24,
    WAIF_BYTES = 72
};

typedef struct {
    Value holder;
    Tcl_Size next, stride;
} Level;

/* Without the values that it holds. */
static int64_t own_bytes(Value value)
{
    switch (value.type) {
    case TYPE_FLOAT:
        return FLOAT_BYTES;
    case TYPE_STR:
        return SCALAR_BYTES + (int64_t)text_length(value.text) + 1;
    case TYPE_LIST:
        return COLLECTION_BYTES;
    case TYPE_MAP:
        return COLLECTION_BYTES + (int64_t)reachable_count_parts(value) / 2 * ENTRY_BYTES;
    case TYPE_WAIF:
        return WAIF_BYTES;
    default:
        return SCALAR_BYTES;
    }
}

/* Only the values of a waif's properties count, and not their keys. */
static Level level_of(Value value)
{
    return value.type == TYPE_WAIF ? (Level){value.waif->properties, 1, 2} : (Level){value, 0, 1};
}

static Value builtin_value_bytes(const Call *call)
{
    ARRAY(Level) levels = {0};
    int64_t total = own_bytes(call->args[0]);
    if (reachable_has_parts(call->args[0])) {
        ARRAY_PUSH(levels, level_of(call->args[0]));
    }
    while (levels.count > 0 && meter_spend(call->meter, 1)) {
        Level *const level = &levels.items[levels.count - 1];
        if (level->next >= reachable_count_parts(level->holder)) {
            levels.count--;
            continue;
        }
        const Value part = reachable_part(level->holder, level->next);
        level->next += level->stride;
        const int64_t bytes = own_bytes(part);
        total = total > INT64_MAX - bytes ? INT64_MAX : total + bytes;
        if (reachable_has_parts(part)) {
            ARRAY_PUSH(levels, level_of(part));
        }
    }
    free(levels.items);
    return levels.count > 0 ? VALUE_FAILED : value_int(total);
}

static const Builtin rows[] = {
    {{"value_bytes", 1, 1, "a"},
     builtin_value_bytes,
     BUILTIN_PLAIN,
     "(value) The bytes that it would take on a 64-bit ToastStunt, at one to a character."},
};

FAMILY(value_bytes, "Sizes");
