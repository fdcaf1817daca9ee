/*
 * A place whose words have been substituted, once. It can then be read and written many times.
 *
 * The functions that end in _nr may schedule scripts on Tcl's non-recursive engine: add a callback
 * first, return their code at once, and keep the Location where it is until the callback runs.
 */
#ifndef MOO_LOCATION_H
#define MOO_LOCATION_H

#include "assign/place.h"

typedef struct {
    Place *place;
    Variable variable; /* the root is either this... */
    Tcl_Obj *getter;   /* ...or this list of words */
    ARRAY(Step) steps;
    Tcl_Size selectors_left; /* while opening */
    Tcl_Obj *root;           /* the root's value as last read or written, or NULL */
    bool root_is_current;    /* no Tcl code has run since it was read */
} Location;

void location_begin(Location *location, TAKEN Place *place);
void location_end(Location *location);

/* Substitutes the words, left to right. If there are selectors, that includes reading the root. */
int location_open_nr(Tcl_Interp *interp, Location *location);

/* Reads the root anew. */
int location_fetch_nr(Tcl_Interp *interp, Location *location);

/* The value at the location within the root last read or written, or NULL after an error. */
Tcl_Obj *location_select(Tcl_Interp *interp, Location *location);

/*
 * Writes `value` at the location or, given a `further` step, at that part of what is there. If
 * there are any steps, the root must have been read.
 */
int location_store_nr(Tcl_Interp *interp, Location *location, const Step *further, Tcl_Obj *value);

/* Lets go of the root's value, so that others can change it in place. */
void location_forget_root(Location *location);

#endif
