#include "assign/scatter/scatter.h"

#include "assign/scatter/set_targets.h"
#include "assign/scatter/target.h"

int scatter_nr_command(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)client_data;
    if (objc < 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "list ?target ...?");
        return TCL_ERROR;
    }

    /* Targets first: one of them may be the list's own Tcl_Obj, which reading it shimmers. */
    TargetList targets;
    if (target_list_read(interp, objc - 2, objv + 2, &targets) != TCL_OK) {
        return TCL_ERROR;
    }
    Tcl_Size length;
    Tcl_Obj **elements;
    int code = Tcl_ListObjGetElements(interp, objv[1], &length, &elements);
    if (code == TCL_OK) {
        code = set_targets_nr(interp, &targets, length, elements, objv[1]);
    }
    target_list_end(&targets);
    return code;
}
