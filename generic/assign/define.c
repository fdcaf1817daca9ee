#include "assign/define.h"

#include "assign/error.h"
#include "assign/guard.h"

typedef enum {
    OPTION_CHECK,
    OPTION_TYPE,
    OPTION_COUNT
} Option;

static int read_options(Tcl_Interp *interp, int count, Tcl_Obj *const words[],
                        BORROWED Tcl_Obj *values[OPTION_COUNT])
{
    static const char *const names[] = {"-check", "-type", NULL};
    for (int i = 0; i < count; i += 2) {
        int option;
        if (Tcl_GetIndexFromObj(interp, words[i], names, "option", 0, &option) != TCL_OK) {
            return TCL_ERROR;
        }
        values[option] = words[i + 1];
    }
    if (values[OPTION_CHECK] == NULL) {
        return TCL_OK;
    }
    Tcl_Size length;
    if (Tcl_ListObjLength(interp, values[OPTION_CHECK], &length) != TCL_OK) {
        return TCL_ERROR;
    }
    if (length == 0) {
        return error_raise(interp, "E_INVARG", Tcl_NewStringObj("-check needs a command", -1));
    }
    return TCL_OK;
}

/* Puts `guard`, which may be NULL, in the place of the variable's own. */
static int replace_guard(Tcl_Interp *interp, const Variable *variable, Guard *guard)
{
    Guard *const old = guard_find(interp, variable);
    if (old != NULL) {
        guard_detach(interp, old, variable);
        guard_release(old);
    }
    return guard == NULL ? TCL_OK : guard_attach(interp, guard, variable);
}

static int define(Tcl_Interp *interp, const Variable *variable, Guard *guard, Tcl_Obj *value)
{
    if (guard != NULL) {
        if (guard_check(interp, guard, variable, value) != TCL_OK) {
            return TCL_ERROR;
        }
        guard_accept(guard, value);
    }
    /* A whole array takes no guard; the write below says why. */
    const bool is_array =
        guard != NULL && variable->key == NULL && variable_is_array(interp, variable);
    if ((!is_array && replace_guard(interp, variable, guard) != TCL_OK) ||
        Tcl_ObjSetVar2(interp, variable->name, variable->key, value, TCL_LEAVE_ERR_MSG) == NULL) {
        return TCL_ERROR;
    }
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}

/*
 * Outside a procedure, Tcl takes a name that the namespace lacks for the global one. A trace gives
 * the namespace that name meanwhile; a procedure's locals are not affected.
 */
static int define_here(Tcl_Interp *interp, const Variable *variable, Guard *guard, Tcl_Obj *value)
{
    const int flags = TCL_NAMESPACE_ONLY | TCL_TRACE_UNSETS;
    const char *const name = Tcl_GetString(variable->name);
    if (Tcl_TraceVar2(interp, name, NULL, flags, variable_mark, NULL) != TCL_OK) {
        Tcl_ResetResult(interp);
    }
    const int code = define(interp, variable, guard, value);
    Tcl_UntraceVar2(interp, name, NULL, flags, variable_mark, NULL);
    return code;
}

int define_command(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)client_data;
    if (objc < 3 || objc % 2 == 0) {
        Tcl_WrongNumArgs(interp, 1, objv, "name ?-type class? ?-check cmdPrefix? value");
        return TCL_ERROR;
    }
    Tcl_Obj *options[OPTION_COUNT] = {NULL};
    if (read_options(interp, objc - 3, objv + 2, options) != TCL_OK) {
        return TCL_ERROR;
    }
    Guard *const guard =
        objc == 3 ? NULL : guard_new(interp, options[OPTION_TYPE], options[OPTION_CHECK]);
    Variable variable = variable_from_name(objv[1]);
    const int code = define_here(interp, &variable, guard, objv[objc - 1]);
    variable_end(&variable);
    guard_release(guard);
    return code;
}
