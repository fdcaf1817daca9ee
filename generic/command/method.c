#include "command/method.h"

int method_check_free(const Machine *machine)
{
    Tcl_Interp *const interp = machine->runtime->interp;
    if (!machine->is_polling) {
        return TCL_OK;
    }
    Tcl_SetObjResult(
        interp,
        Tcl_NewStringObj("a limit or signal handler cannot use the world that it interrupted", -1));
    Tcl_SetErrorCode(interp, "MOO", "BUSY", (char *)NULL);
    return TCL_ERROR;
}

int method_check_running(const Machine *machine, const char *action)
{
    Tcl_Interp *const interp = machine->runtime->interp;
    if (machine->stopped == NULL) {
        return TCL_OK;
    }
    Tcl_SetObjResult(interp,
                     Tcl_ObjPrintf("cannot %s while a task is stopped in the debugger", action));
    Tcl_SetErrorCode(interp, "MOO", "BUSY", (char *)NULL);
    return TCL_ERROR;
}

int method_run(Method *method, Machine *machine, Tcl_Size skip, Tcl_Size objc,
               Tcl_Obj *const objv[])
{
    if (method_check_free(machine) != TCL_OK) {
        return TCL_ERROR;
    }
    machine_retain(machine);
    const int status = method(machine, skip, objc, objv);
    machine_release(machine);
    return status;
}
