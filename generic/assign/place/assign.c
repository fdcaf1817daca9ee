#include "assign/store.h"

#include "assign/location.h"

/* The callbacks get the Location, then the place and the value, which the caller's words hold. */

static int after_store(void *data[], Tcl_Interp *interp, int code)
{
    Location *const location = data[0];
    if (code == TCL_OK) {
        Tcl_SetObjResult(interp, data[2]);
    } else if (code == TCL_ERROR) {
        Tcl_Obj *const context = Tcl_NewStringObj("\n    (\"moo assign\" place \"", -1);
        Tcl_AppendLimitedToObj(context, Tcl_GetString(data[1]), -1, 60, "...");
        Tcl_AppendToObj(context, "\")", -1);
        Tcl_AppendObjToErrorInfo(interp, context);
    }
    location_end(location);
    free(location);
    return code;
}

static int after_open(void *data[], Tcl_Interp *interp, int code)
{
    return code == TCL_OK ? location_store_nr(interp, data[0], NULL, data[2]) : code;
}

int store_nr_command(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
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
    Location *const location = memory_new(sizeof *location);
    location_begin(location, place);
    Tcl_NRAddCallback(interp, after_store, location, objv[1], objv[2], NULL);
    Tcl_NRAddCallback(interp, after_open, location, objv[1], objv[2], NULL);
    return location_open_nr(interp, location);
}
