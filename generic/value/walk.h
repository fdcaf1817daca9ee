/*
 * Visits a value and everything in it, in the order of its literal, without recursion: a value
 * may be nested a million deep.
 */
#ifndef MOO_WALK_H
#define MOO_WALK_H

#include "value/list.h"
#include "value/map.h"

typedef enum {
    STEP_SCALAR,
    STEP_OPEN, /* a list or map, whose contents come next */
    STEP_CLOSE,
    STEP_END
} StepKind;

typedef struct {
    StepKind kind;
    Value value;
    Type holder;       /* TYPE_LIST, TYPE_MAP or, at the top, TYPE_NONE */
    Tcl_Size position; /* from 0; in a map, keys are even and values odd */
} Step;

typedef struct {
    Value collection;
    Tcl_Size next;
} WalkLevel;

typedef struct {
    Value top;
    WalkLevel *levels;
    Tcl_Size depth, capacity;
    WalkLevel first_levels[16];
} Walk;

void walk_begin(Walk *walk, Value value);
void walk_end(Walk *walk);

/* For walk_next. */
void walk_descend(Walk *walk, Value collection);

static inline BORROWED Step walk_next(Walk *walk)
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
        walk_descend(walk, step.value);
    }
    return step;
}

/* After STEP_OPEN: passes over that collection's contents and its STEP_CLOSE. */
static inline void walk_skip(Walk *walk)
{
    walk->depth--;
}

#endif
