#include "assign/mset.h"

int mset_command(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)client_data;
    Tcl_Obj *value = NULL;
    if (objc == 2) {
        value = Tcl_ObjGetVar2(interp, objv[1], NULL, TCL_LEAVE_ERR_MSG);
    } else if (objc == 1 || objc % 2 == 0) {
        Tcl_WrongNumArgs(interp, 1, objv, "varName ?value? ?varName value ...?");
    } else {
        for (int i = 1; i < objc; i += 2) {
            value = Tcl_ObjSetVar2(interp, objv[i], NULL, objv[i + 1], TCL_LEAVE_ERR_MSG);
            if (value == NULL) {
                break;
            }
        }
    }
    if (value == NULL) {
        return TCL_ERROR;
    }
    Tcl_SetObjResult(interp, value);
    return TCL_OK;
}
