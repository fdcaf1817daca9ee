#include "value/walk.h"

#include "value/list.h"
#include "value/map.h"
#include "value/memory.h"

#include <string.h>

void walk_begin(Walk *walk, Value value)
{
    walk->top = value;
    walk->levels = walk->first_levels;
    walk->depth = 0;
    walk->capacity = COUNT_OF(walk->first_levels);
}

void walk_end(Walk *walk)
{
    if (walk->levels != walk->first_levels) {
        free(walk->levels);
    }
}

static void descend(Walk *walk, Value collection)
{
    if (walk->depth == walk->capacity) {
        const bool first = walk->levels == walk->first_levels;
        walk->levels = memory_grow(first ? NULL : walk->levels, walk->depth, &walk->capacity,
                                   sizeof(WalkLevel));
        if (first) {
            memcpy(walk->levels, walk->first_levels, sizeof walk->first_levels);
        }
    }
    walk->levels[walk->depth++] = (WalkLevel){collection, 0};
}

BORROWED Step walk_next(Walk *walk)
{
    Step step = {STEP_SCALAR, VALUE_NONE, TYPE_NONE, 0};
    if (walk->depth == 0) {
        step.value = walk->top;
        walk->top = VALUE_FAILED;
        step.kind = value_failed(step.value) ? STEP_END : STEP_SCALAR;
    } else {
        WalkLevel *const level = &walk->levels[walk->depth - 1];
        const Value holder = level->collection;
        step.holder = holder.type;
        step.position = level->next++;
        if (holder.type == TYPE_LIST && step.position < holder.list->length) {
            step.value = list_at(holder.list, step.position);
        } else if (holder.type == TYPE_MAP && step.position / 2 < map_length(holder.map)) {
            const MapNode *const entry = map_at(holder.map, step.position / 2);
            step.value = step.position % 2 == 0 ? entry->key : entry->value;
        } else {
            walk->depth--;
            return (Step){STEP_CLOSE, holder, TYPE_NONE, 0};
        }
    }
    if (value_is_collection(step.value)) {
        step.kind = STEP_OPEN;
        descend(walk, step.value);
    }
    return step;
}
