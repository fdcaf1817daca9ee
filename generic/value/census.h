/*
 * The waifs and anonymous objects of one world. When the last reference to one goes, it is not
 * freed but handed back to its census, because its `recycle` verb may have to run first.
 */
#ifndef MOO_CENSUS_H
#define MOO_CENSUS_H

#include "value/memory.h"
#include "value/value.h"

typedef ARRAY(Value) ValueArray;

/* What a value of TYPE_ANON points to. Its properties are the world's: see world/anonymous.h. */
struct Anon {
    Tcl_Size references;
    Tcl_Size place; /* in the census, and in the world's table of their objects */
    Census *census; /* NULL once it is invalid */
    int64_t serial; /* its identity: a copy in a clone has the same. It orders the keys of a map. */
    bool is_finalized; /* its `recycle` verb has been called, or is about to be */
};

struct Census {
    ARRAY(Anon *) anons; /* by place; NULL where that is vacant */
    ARRAY(Tcl_Size) vacancies;
    ARRAY(Waif *) waifs;
    /* These two hold a reference to each member. */
    ValueArray dropped; /* let go, and not yet looked at */
    ValueArray
        pending; /* waiting for their `recycle` verbs; those before `next_pending` are done */
    Tcl_Size next_pending;
};

/* An anonymous object that is not valid. */
Value anon_new(int64_t serial);

/* Gives an anonymous object a vacant place, or enters a waif. */
void census_add(Census *census, Value member);

/* After this it is freed like any value. */
void census_remove(Census *census, Value member);

/* Removes all the members, and ends the census. */
void census_free(Census *census);

static inline Tcl_Size census_count_anons(const Census *census)
{
    return census->anons.count - census->vacancies.count;
}

#endif
