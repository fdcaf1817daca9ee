/*
 * Visits a value and everything in it, in the order of its literal, without recursion: a value
 * may be nested a million deep.
 */
#ifndef MOO_WALK_H
#define MOO_WALK_H

#include "value/value.h"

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
BORROWED Step walk_next(Walk *walk);
void walk_end(Walk *walk);

/* After STEP_OPEN: passes over that collection's contents and its STEP_CLOSE. */
static inline void walk_skip(Walk *walk)
{
    walk->depth--;
}

#endif
