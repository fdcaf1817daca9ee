#include "assign/query.h"

#include "assign/error.h"
#include "assign/hold.h"

int query_ask(Tcl_Interp *interp, Tcl_Obj *prefix, Tcl_Obj *subject, int flags, bool *answer)
{
    Tcl_Obj *const command = hold(Tcl_DuplicateObj(prefix));
    int code = Tcl_ListObjAppendElement(interp, command, subject);
    if (code == TCL_OK) {
        code = Tcl_EvalObjEx(interp, command, flags);
    }
    hold_end(command);
    if (code == TCL_ERROR) {
        return TCL_ERROR;
    }
    if (code != TCL_OK) {
        return error_quoting(interp, "E_INVARG", "predicate", Tcl_GetString(prefix),
                             " ended with break, continue or another exceptional code");
    }
    Tcl_Obj *const result = hold_result(interp);
    int truth = 0;
    code = Tcl_GetBooleanFromObj(interp, result, &truth);
    hold_end(result);
    *answer = truth != 0;
    return code;
}

int query_holds(Tcl_Interp *interp, const char *prefix, Tcl_Obj *subject, bool *answer)
{
    Tcl_Obj *const words = hold(Tcl_NewStringObj(prefix, -1));
    *answer = false;
    int code = query_ask(interp, words, subject, 0, answer);
    if (code != TCL_OK && !error_is_interruption(interp)) {
        Tcl_ResetResult(interp);
        code = TCL_OK;
    }
    hold_end(words);
    return code;
}
