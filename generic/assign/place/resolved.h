/*
 * A place whose words have been substituted, once. It can then be read and written many times.
 *
 * The functions that end in _nr may schedule scripts on Tcl's non-recursive engine: add a callback
 * first, return their code at once, and keep the ResolvedPlace where it is until the callback runs.
 */
#ifndef MOO_RESOLVED_H
#define MOO_RESOLVED_H

#include "assign/place/place.h"

typedef struct {
    Place *place;
    Variable variable; /* the root is either this... */
    Tcl_Obj *getter;   /* ...or this list of words */
    ARRAY(Step) steps;
    Tcl_Size selectors_left; /* while opening */
    Tcl_Obj *root;           /* the root's value as last read or written, or NULL */
    bool root_is_current;    /* no Tcl code has run since it was read */
    bool creates_dict;       /* set by the owner: `dict get` may find its variable unset */
} ResolvedPlace;

void resolved_begin(ResolvedPlace *resolved, TAKEN Place *place);
void resolved_end(ResolvedPlace *resolved);

/*
 * Substitutes the words, left to right. If there are selectors, that includes reading the root.
 * For a direct place, neither this nor the other _nr functions schedule anything.
 */
int resolved_open_nr(Tcl_Interp *interp, ResolvedPlace *resolved);

/* Reads the root anew. */
int resolved_fetch_nr(Tcl_Interp *interp, ResolvedPlace *resolved);

/* The value at the place within the root last read or written, or NULL after an error. */
Tcl_Obj *resolved_select(Tcl_Interp *interp, ResolvedPlace *resolved);

/*
 * Writes `value` at the place or, given a `further` step, at that part of what is there. If
 * there are any steps, the root must have been read.
 */
int resolved_store_nr(Tcl_Interp *interp, ResolvedPlace *resolved, const Step *further,
                      Tcl_Obj *value);

/* Takes an empty dict for the value of a root variable that is unset, if the place allows. */
bool resolved_create_root(ResolvedPlace *resolved);

/* Lets go of the root's value, so that others can change it in place. */
void resolved_forget_root(ResolvedPlace *resolved);

#endif
