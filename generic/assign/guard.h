/*
 * What `moo define` attaches to a variable: a write trace that refuses values.
 *
 * A trace runs after the write, so a guard holds the last value that it accepted, to put it back.
 * That reference also keeps Tcl's commands from changing the value in place, unchecked.
 */
#ifndef MOO_GUARD_H
#define MOO_GUARD_H

#include "assign/variable.h"

typedef struct Guard Guard;

/* Either test may be NULL. `check` is a list with at least one element. */
Guard *guard_new(Tcl_Interp *interp, Tcl_Obj *type, Tcl_Obj *check);

/* The variable's guard, or NULL. */
Guard *guard_find(Tcl_Interp *interp, const Variable *variable);

/* Accepts NULL. */
void guard_release(TAKEN Guard *guard);

int guard_attach(Tcl_Interp *interp, Guard *guard, const Variable *variable);

/* `guard` must be what guard_find gives now. */
void guard_detach(Tcl_Interp *interp, Guard *guard, const Variable *variable);

/* Runs the tests. A value that fails one is MOO E_TYPE; a test may also raise its own error. */
int guard_check(Tcl_Interp *interp, const Guard *guard, const Variable *variable, Tcl_Obj *value);

/* Lets `value` be written without being tested again. */
void guard_accept(Guard *guard, Tcl_Obj *value);

/* Whether one of the value's references is the guard's; false for a NULL guard. */
bool guard_holds(const Guard *guard, const Tcl_Obj *value);

#endif
