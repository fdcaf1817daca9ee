#include "assign/variable.h"

#include "assign/error.h"
#include "assign/hold.h"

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

/* Reads the variable while intercept_read stands in front of its traces. */
static BORROWED Tcl_Obj *read_intercepted(Tcl_Interp *interp, const Variable *variable,
                                          Tcl_Obj **intercepted)
{
    const char *const name = Tcl_GetString(variable->name);
    Tcl_Obj *untraced = NULL;
    if (Tcl_TraceVar2(interp, name, NULL, TCL_TRACE_READS, intercept_read, (void *)intercepted) ==
        TCL_OK) {
        /* This succeeds only within another trace on the variable, when no traces run. */
        untraced = Tcl_ObjGetVar2(interp, variable->name, variable->key, 0);
        Tcl_UntraceVar2(interp, name, NULL, TCL_TRACE_READS, intercept_read, (void *)intercepted);
    }
    Tcl_ResetResult(interp);
    return untraced;
}

BORROWED Tcl_Obj *variable_peek(Tcl_Interp *interp, const Variable *variable)
{
    Tcl_Obj *intercepted = NULL;
    Tcl_Obj *const untraced = read_intercepted(interp, variable, &intercepted);
    return untraced != NULL ? untraced : intercepted;
}

bool variable_is_in_trace(Tcl_Interp *interp, const Variable *variable)
{
    Tcl_Obj *intercepted = NULL;
    return read_intercepted(interp, variable, &intercepted) != NULL;
}

/* To be called while the variable's traces are off. */
static bool reads_as_array(Tcl_Interp *interp, const char *name)
{
    return Tcl_GetVar2Ex(interp, name, NULL, TCL_LEAVE_ERR_MSG) == NULL &&
           Tcl_StringMatch(Tcl_GetStringResult(interp), "*: variable is array");
}

static char *intercept_array(void *is_array, Tcl_Interp *interp, const char *name, const char *key,
                             int flags)
{
    (void)key, (void)flags;
    *(bool *)is_array = reads_as_array(interp, name);
    return "intercepted";
}

bool variable_is_array(Tcl_Interp *interp, const Variable *variable)
{
    const char *const name = Tcl_GetString(variable->name);
    bool is_array = false;
    if (Tcl_TraceVar2(interp, name, NULL, TCL_TRACE_READS, intercept_array, &is_array) == TCL_OK) {
        /* Within another trace on the variable, the interceptor does not run. */
        if (reads_as_array(interp, name)) {
            is_array = true;
        }
        Tcl_UntraceVar2(interp, name, NULL, TCL_TRACE_READS, intercept_array, &is_array);
    }
    Tcl_ResetResult(interp);
    return is_array;
}

char *variable_mark(void *client_data, Tcl_Interp *interp, const char *name, const char *key,
                    int flags)
{
    (void)client_data, (void)interp, (void)name, (void)key, (void)flags;
    return NULL;
}

/*
 * Looking past traces is slow, so a variable that is found to exist gets a mark. That is an unset
 * trace, which scripts cannot see, costs reads and writes nothing, and goes when the variable does.
 */
static bool exists(Tcl_Interp *interp, const Variable *variable)
{
    static char scalar_mark, array_mark;
    const char *const name = Tcl_GetString(variable->name);
    const char *const known = Tcl_VarTraceInfo2(interp, name, NULL, 0, variable_mark, NULL);
    if (known != NULL) {
        return known == &array_mark || variable->key == NULL;
    }
    const bool is_scalar = variable->key == NULL && variable_peek(interp, variable) != NULL;
    if (!is_scalar && !variable_is_array(interp, variable)) {
        return false;
    }
    Tcl_TraceVar2(interp, name, NULL, TCL_TRACE_UNSETS, variable_mark,
                  is_scalar ? &scalar_mark : &array_mark);
    return true;
}

int variable_require(Tcl_Interp *interp, const Variable *variable)
{
    /* The last chance is a read trace that supplies the value, as for `info exists`. */
    if (exists(interp, variable) ||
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
