/* The way back for `moo each -scatter` over a place: from the variables to a revised element. */
#ifndef MOO_GATHER_H
#define MOO_GATHER_H

#include "assign/scatter/target.h"

/* Appends the targets' variables, at any depth and from left to right, to an unshared list. */
void gather_names(const TargetList *targets, Tcl_Obj *names);

/* Holds in `values` what the variables have now, or NULL. Fires no traces. */
void gather_note(Tcl_Interp *interp, Tcl_Size count, Tcl_Obj *const names[], Tcl_Obj *values[]);

/*
 * `element` was scattered, and left the `noted` values. Gives it with the changes that the
 * variables have had since, held for the caller, or NULL if there are none.
 */
int gather_changes(Tcl_Interp *interp, const TargetList *targets, Tcl_Obj *element,
                   Tcl_Obj *const noted[], Tcl_Obj **revised);

#endif
