/* Writes a variable, or a part of its value, with due regard to its guard. */
#ifndef MOO_UPDATE_H
#define MOO_UPDATE_H

#include "assign/edit.h"
#include "assign/variable.h"

int update_whole(Tcl_Interp *interp, const Variable *variable, Tcl_Obj *value);

/*
 * `*root` is the caller's reference to what was read from the variable, and becomes one to what
 * was written. Unless `is_current`, Tcl code has run since the read.
 */
int update_part(Tcl_Interp *interp, const Variable *variable, Tcl_Obj **root, bool is_current,
                Step steps[], Tcl_Size count, Tcl_Obj *value);

#endif
