/* A variable of the current frame, named in two parts as Tcl's own functions take it. */
#ifndef MOO_VARIABLE_H
#define MOO_VARIABLE_H

#include "value/base.h"

typedef struct {
    Tcl_Obj *name;
    Tcl_Obj *key; /* NULL for a scalar */
} Variable;

/* Splits "a(x)" as `set` does. The result holds its parts until variable_end. */
Variable variable_from_name(Tcl_Obj *name);
void variable_end(Variable *variable);

static inline const char *variable_key(const Variable *variable)
{
    return variable->key == NULL ? NULL : Tcl_GetString(variable->key);
}

/* The value, or NULL after an error, which is MOO E_VARNF if there is no value. */
BORROWED Tcl_Obj *variable_read(Tcl_Interp *interp, const Variable *variable);

/* The value, or NULL if there is none, without firing read traces. Resets the result. */
BORROWED Tcl_Obj *variable_peek(Tcl_Interp *interp, const Variable *variable);

/* Whether one of the variable's traces is running, so that no other will. Resets the result. */
bool variable_is_in_trace(Tcl_Interp *interp, const Variable *variable);

/* Whether the name, without any key, is an array's. Fires no trace, and resets the result. */
bool variable_is_array(Tcl_Interp *interp, const Variable *variable);

/* A trace that does nothing, for when only its presence on a variable matters. */
Tcl_VarTraceProc variable_mark;

/* MOO E_VARNF unless the variable exists or, for an element, its array does. */
int variable_require(Tcl_Interp *interp, const Variable *variable);

/* Leaves the error `can't set "name": reason` with the errorCode `MOO code`. */
COLD int variable_refuse(Tcl_Interp *interp, const Variable *variable, const char *code,
                         const char *reason);

#endif
