/* References to Tcl_Objs, as expressions. Each function accepts NULL. */
#ifndef MOO_HOLD_H
#define MOO_HOLD_H

#include "value/base.h"

/* Returns `object` with a reference added. */
static inline Tcl_Obj *hold(Tcl_Obj *object)
{
    if (object != NULL) {
        Tcl_IncrRefCount(object);
    }
    return object;
}

static inline void hold_end(TAKEN Tcl_Obj *object)
{
    if (object != NULL) {
        Tcl_DecrRefCount(object);
    }
}

/* Makes `*holder` hold `object` in place of what it held. */
static inline void hold_instead(Tcl_Obj **holder, Tcl_Obj *object)
{
    Tcl_Obj *const old = *holder;
    *holder = hold(object);
    hold_end(old);
}

/* Takes the result out of the interpreter, whose own reference would make it look shared. */
static inline Tcl_Obj *hold_result(Tcl_Interp *interp)
{
    Tcl_Obj *const result = hold(Tcl_GetObjResult(interp));
    Tcl_ResetResult(interp);
    return result;
}

#endif
