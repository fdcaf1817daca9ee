/* Writes a variable, or a part of its value, with due regard to its guard. */
#ifndef MOO_SET_VARIABLE_H
#define MOO_SET_VARIABLE_H

#include "assign/place/edit.h"
#include "assign/variable.h"

int set_variable(Tcl_Interp *interp, const Variable *variable, Tcl_Obj *value);

/*
 * `*root` is the caller's reference to what was read from the variable, and becomes one to what
 * was written. Unless `is_current`, Tcl code has run since the read.
 */
int set_variable_part(Tcl_Interp *interp, const Variable *variable, Tcl_Obj **root, bool is_current,
                      Step steps[], Tcl_Size count, Tcl_Obj *value);

#endif
