/* `setter name value ...` only sets variables: the least that any C command can cost. */
#include <tcl.h>

static int setter_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)data;
    for (int i = 1; i + 1 < objc; i += 2) {
        if (Tcl_ObjSetVar2(interp, objv[i], NULL, objv[i + 1], TCL_LEAVE_ERR_MSG) == NULL) {
            return TCL_ERROR;
        }
    }
    return TCL_OK;
}

DLLEXPORT int Setter_Init(Tcl_Interp *interp)
{
    if (Tcl_InitStubs(interp, "8.6", 0) == NULL) {
        return TCL_ERROR;
    }
    Tcl_CreateObjCommand(interp, "setter", setter_command, NULL, NULL);
    return TCL_OK;
}
