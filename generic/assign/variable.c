#include "assign/variable.h"

#include "assign/error.h"
#include "assign/hold.h"
#include "assign/query.h"

#include <string.h>

Variable variable_from_name(Tcl_Obj *name)
{
    Tcl_Size size;
    const char *const text = Tcl_GetStringFromObj(name, &size);
    const char *const open = size > 0 && text[size - 1] == ')' ? strchr(text, '(') : NULL;
    if (open == NULL) {
        return (Variable){hold(name), NULL};
    }
    const Tcl_Size name_size = (Tcl_Size)(open - text);
    return (Variable){hold(Tcl_NewStringObj(text, name_size)),
                      hold(Tcl_NewStringObj(open + 1, size - name_size - 2))};
}

void variable_end(Variable *variable)
{
    hold_end(variable->name);
    hold_end(variable->key);
}

BORROWED Tcl_Obj *variable_read(Tcl_Interp *interp, const Variable *variable)
{
    Tcl_Obj *const value = Tcl_ObjGetVar2(interp, variable->name, variable->key, TCL_LEAVE_ERR_MSG);
    if (UNLIKELY(value == NULL) && !error_is_interruption(interp)) {
        /* Tcl gives a missing value and a failed trace the same errorCode. */
        const Tcl_InterpState failure = Tcl_SaveInterpState(interp, TCL_ERROR);
        const bool is_missing = variable_peek(interp, variable) == NULL;
        Tcl_RestoreInterpState(interp, failure);
        if (is_missing) {
            error_recode(interp, "E_VARNF");
        }
    }
    return value;
}

/*
 * Tcl has no read that skips traces. But the newest trace runs first, an array's before its
 * element's; it can read the variable freely; and by failing it keeps the others from running.
 */
static char *intercept_read(void *value, Tcl_Interp *interp, const char *name, const char *key,
                            int flags)
{
    (void)flags;
    *(Tcl_Obj **)value = Tcl_GetVar2Ex(interp, name, key, 0);
    return "intercepted";
}

BORROWED Tcl_Obj *variable_peek(Tcl_Interp *interp, const Variable *variable)
{
    const char *const name = Tcl_GetString(variable->name);
    Tcl_Obj *value = NULL;
    if (Tcl_TraceVar2(interp, name, NULL, TCL_TRACE_READS, intercept_read, &value) == TCL_OK) {
        /* This succeeds only within another trace on the variable, when no traces run. */
        Tcl_Obj *const untraced = Tcl_ObjGetVar2(interp, variable->name, variable->key, 0);
        value = untraced != NULL ? untraced : value;
        Tcl_UntraceVar2(interp, name, NULL, TCL_TRACE_READS, intercept_read, &value);
    }
    Tcl_ResetResult(interp);
    return value;
}

int variable_require(Tcl_Interp *interp, const Variable *variable)
{
    bool exists = variable_peek(interp, variable) != NULL;
    if (!exists && query_holds(interp, "::array exists", variable->name, &exists) != TCL_OK) {
        return TCL_ERROR;
    }
    /* The last chance is a read trace that supplies the value, as for `info exists`. */
    if (exists ||
        Tcl_ObjGetVar2(interp, variable->name, variable->key, TCL_LEAVE_ERR_MSG) != NULL) {
        return TCL_OK;
    }
    if (error_is_interruption(interp)) {
        return TCL_ERROR;
    }
    return variable_refuse(interp, variable, "E_VARNF",
                           variable->key == NULL ? "no such variable" : "no such array");
}

int variable_refuse(Tcl_Interp *interp, const Variable *variable, const char *code,
                    const char *reason)
{
    Tcl_Obj *const message = Tcl_ObjPrintf("can't set \"%s", Tcl_GetString(variable->name));
    if (variable->key != NULL) {
        Tcl_AppendStringsToObj(message, "(", variable_key(variable), ")", (char *)NULL);
    }
    Tcl_AppendStringsToObj(message, "\": ", reason, (char *)NULL);
    return error_raise(interp, code, message);
}
