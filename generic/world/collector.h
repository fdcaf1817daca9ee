/*
 * Disposes of the waifs and anonymous objects that nothing holds. One with no `recycle` verb is
 * freed as soon as it is noticed, even in the middle of a task. The others become pending, and the
 * server calls their verbs between tasks.
 */
#ifndef MOO_COLLECTOR_H
#define MOO_COLLECTOR_H

#include "world/verb.h"

/* Deals with all that have been let go, and with cycles too if `with_cycles` or it is time. */
void collector_sweep(World *world, bool with_cycles);

/* To be called before one is made, with its size in slots. It sweeps now and then. */
void collector_pace(World *world, Tcl_Size slots);

static inline bool collector_has_work(const World *world)
{
    return world->census.dropped.count > 0 || world->census.pending.count > 0 ||
           world->collection.is_requested;
}

/* Sweeps, and tells how many are pending. */
Tcl_Size collector_begin_batch(World *world);

/* Takes the next pending one, which must exist. */
Value collector_take(World *world);

/* The name of a waif's or anonymous object's `recycle` verb. */
Value collector_verb_name(Value member);

/* That verb, unless it has been called. */
FoundVerb collector_find_verb(World *world, Value member);

/* Notes that the verb is being called, so that it never is again. */
void collector_mark_finalized(Value member);

/* Ends an anonymous object, if it is still valid. A waif lasts as long as anything holds it. */
void collector_dispose(World *world, TAKEN Value member);

#endif
