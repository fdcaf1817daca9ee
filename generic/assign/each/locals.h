/* Limits variables to a stretch of code, by giving them back their old values when it ends. */
#ifndef MOO_SHADOW_H
#define MOO_SHADOW_H

#include "value/base.h"

typedef struct Shadow Shadow;

Shadow *shadow_new(Tcl_Interp *interp, Tcl_Obj *const names[], Tcl_Size count);

/*
 * Restores the variables, and unsets those that were not set. Returns `code` and keeps the result,
 * unless a variable cannot be restored and `code` was no error.
 */
int shadow_end(Tcl_Interp *interp, TAKEN Shadow *shadow, int code);

#endif
