#include "command/network.h"

static int take_over_waiting_command(void *data, Tcl_Interp *interp, int objc,
                                     Tcl_Obj *const objv[])
{
    (void)data;
    if (objc != 1) {
        Tcl_WrongNumArgs(interp, 1, objv, NULL);
        return TCL_ERROR;
    }
    network_take_over_waiting();
    return TCL_OK;
}

static int send_promptly_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)data;
    if (objc != 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "socket");
        return TCL_ERROR;
    }
    const Tcl_Channel socket = Tcl_GetChannel(interp, Tcl_GetString(objv[1]), NULL);
    if (socket == NULL) {
        return TCL_ERROR;
    }
    network_send_promptly(socket);
    return TCL_OK;
}

void network_init(Tcl_Interp *interp)
{
    Tcl_CreateObjCommand(interp, "::moo::TakeOverWaiting", take_over_waiting_command, NULL, NULL);
    Tcl_CreateObjCommand(interp, "::moo::SendPromptly", send_promptly_command, NULL, NULL);
}
