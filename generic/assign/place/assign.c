#include "assign/place/assign.h"

#include "assign/place/resolved.h"

/* The callbacks get the ResolvedPlace, then the place and the value, which the caller's words hold.
 */

static int after_store(void *data[], Tcl_Interp *interp, int code)
{
    ResolvedPlace *const resolved = data[0];
    if (code == TCL_OK) {
        Tcl_SetObjResult(interp, data[2]);
    } else if (code == TCL_ERROR) {
        Tcl_Obj *const context = Tcl_NewStringObj("\n    (\"moo assign\" place \"", -1);
        Tcl_AppendLimitedToObj(context, Tcl_GetString(data[1]), -1, 60, "...");
        Tcl_AppendToObj(context, "\")", -1);
        Tcl_AppendObjToErrorInfo(interp, context);
    }
    resolved_end(resolved);
    free(resolved);
    return code;
}

static int after_open(void *data[], Tcl_Interp *interp, int code)
{
    return code == TCL_OK ? resolved_store_nr(interp, data[0], NULL, data[2]) : code;
}

int assign_nr_command(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)client_data;
    if (objc != 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "place value");
        return TCL_ERROR;
    }
    Place *const place = place_from_obj(interp, objv[1]);
    if (place == NULL) {
        return TCL_ERROR;
    }
    ResolvedPlace *const resolved = memory_new(sizeof *resolved);
    resolved_begin(resolved, place);
    Tcl_NRAddCallback(interp, after_store, resolved, objv[1], objv[2], NULL);
    Tcl_NRAddCallback(interp, after_open, resolved, objv[1], objv[2], NULL);
    return resolved_open_nr(interp, resolved);
}
