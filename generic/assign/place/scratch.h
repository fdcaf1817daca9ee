/* Names for short-lived variables, which mean the same from every frame. */
#ifndef MOO_SCRATCH_H
#define MOO_SCRATCH_H

#include "value/base.h"

/* A name that nothing else is using, of a variable that is unset. */
Tcl_Obj *scratch_new(Tcl_Interp *interp);

/* Unsets the variable, and keeps its name for reuse. */
void scratch_free(Tcl_Interp *interp, TAKEN Tcl_Obj *name);

#endif
