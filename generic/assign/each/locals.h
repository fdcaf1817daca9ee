/* Limits variables to a stretch of code, by giving them back their old values when it ends. */
#ifndef MOO_LOCALS_H
#define MOO_LOCALS_H

#include "value/base.h"

typedef struct Locals Locals;

/* NULL after an error. */
Locals *locals_new(Tcl_Interp *interp, Tcl_Obj *const names[], Tcl_Size count);

/*
 * Restores the variables, and unsets those that were not set. Returns `code` and keeps the result,
 * unless a variable cannot be restored and `code` was no error, or restoring is interrupted.
 */
int locals_end(Tcl_Interp *interp, TAKEN Locals *locals, int code);

#endif
