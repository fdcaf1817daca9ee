/*
 * Sets the variables of a list of targets from elements, in the current frame.
 *
 * Every element is first matched with its variable and given a reference. Only then is anything
 * set, so a wrong count changes nothing, and a trace can do as it likes to the lists.
 */
#ifndef MOO_SET_TARGETS_H
#define MOO_SET_TARGETS_H

#include "assign/scatter/target.h"

/*
 * Sets the variables that get elements, then those with literal defaults, then those with computed
 * ones, each group left to right, and makes `result` the interpreter's result, unless it is NULL.
 *
 * Defaults are scheduled on Tcl's non-recursive engine, so return this function's code to it
 * at once. `targets` and `elements` are not needed after the call.
 */
int set_targets_nr(Tcl_Interp *interp, const TargetList *targets, Tcl_Size length,
                   Tcl_Obj *const elements[], Tcl_Obj *result);

#endif
