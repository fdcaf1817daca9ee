#include "command/manual.h"

#include "builtin/families.h"

static Tcl_Obj *new_rows(const BuiltinFamily *family)
{
    Tcl_Obj *const rows = Tcl_NewObj();
    for (Tcl_Size i = 0; i < family->count; i++) {
        Tcl_ListObjAppendElement(NULL, rows, Tcl_NewStringObj(family->rows[i].signature.name, -1));
        Tcl_ListObjAppendElement(NULL, rows, Tcl_NewStringObj(family->rows[i].summary, -1));
    }
    return rows;
}

int reference_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)data;
    if (objc != 1) {
        Tcl_WrongNumArgs(interp, 1, objv, NULL);
        return TCL_ERROR;
    }
    Tcl_Obj *const families = Tcl_NewObj();
#define X(name)                                                                          \
    Tcl_ListObjAppendElement(NULL, families, Tcl_NewStringObj(name##_family.title, -1)); \
    Tcl_ListObjAppendElement(NULL, families, new_rows(&name##_family));
    MOO_FAMILIES(X)
#undef X
    Tcl_SetObjResult(interp, families);
    return TCL_OK;
}
