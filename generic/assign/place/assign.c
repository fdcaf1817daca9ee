#include "assign/place/assign.h"

#include "assign/place/resolved.h"
#include "assign/place/set_variable.h"

static int conclude(Tcl_Interp *interp, int code, Tcl_Obj *place, Tcl_Obj *value)
{
    if (code == TCL_OK) {
        Tcl_SetObjResult(interp, value);
    } else if (code == TCL_ERROR) {
        place_add_error_info(interp, "moo assign", place);
    }
    return code;
}

static int assign_to_name(Tcl_Interp *interp, Tcl_Obj *name, Tcl_Obj *value)
{
    Variable variable = variable_from_name(name);
    int code = variable_require(interp, &variable);
    if (code == TCL_OK) {
        code = set_variable(interp, &variable, value);
    }
    variable_end(&variable);
    return code;
}

static int assign_directly(Tcl_Interp *interp, TAKEN Place *place, Tcl_Obj *value)
{
    ResolvedPlace resolved;
    resolved_begin(&resolved, place);
    resolved.creates_dict = true;
    int code = resolved_open_nr(interp, &resolved);
    if (code == TCL_OK) {
        code = resolved_store_nr(interp, &resolved, NULL, value);
    }
    resolved_end(&resolved);
    return code;
}

/* The callbacks get the ResolvedPlace, then the place and value, which the caller's words hold. */

static int after_store(void *data[], Tcl_Interp *interp, int code)
{
    ResolvedPlace *const resolved = data[0];
    conclude(interp, code, data[1], data[2]);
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
    if (place_is_name(objv[1])) {
        return conclude(interp, assign_to_name(interp, objv[1], objv[2]), objv[1], objv[2]);
    }
    Place *const place = place_from_obj(interp, objv[1]);
    if (place == NULL) {
        return TCL_ERROR;
    }
    if (place->is_direct) {
        return conclude(interp, assign_directly(interp, place, objv[2]), objv[1], objv[2]);
    }
    ResolvedPlace *const resolved = memory_new(sizeof *resolved);
    resolved_begin(resolved, place);
    resolved->creates_dict = true;
    Tcl_NRAddCallback(interp, after_store, resolved, objv[1], objv[2], NULL);
    Tcl_NRAddCallback(interp, after_open, resolved, objv[1], objv[2], NULL);
    return resolved_open_nr(interp, resolved);
}
