/*
 * Finds the anonymous objects that only other such objects hold. It needs to know of no roots: one
 * that has more references than the properties of anonymous objects account for is held from
 * outside. So it may run at any time, and looks at nothing else in the world.
 */
#ifndef MOO_CYCLES_H
#define MOO_CYCLES_H

#include "world/world.h"

typedef struct {
    const World *world;
    Tcl_Size *inner;      /* by place: the references accounted for, or less than 0 once reached */
    Tcl_HashTable shared; /* the same by address, for other things that have several references */
    ValueArray waiting;
    bool is_reaching;
    int64_t steps; /* that it took to reach them */
} CycleSearch;

/* Reaches all that are held from outside. Nothing may change until the search is ended. */
void cycles_begin(CycleSearch *search, const World *world);
void cycles_end(CycleSearch *search);

/* Reaches one more, and all that it holds. */
void cycles_reach(CycleSearch *search, Anon *anon);

static inline bool cycles_is_reached(const CycleSearch *search, const Anon *anon)
{
    return search->inner[anon->place] < 0;
}

#endif
