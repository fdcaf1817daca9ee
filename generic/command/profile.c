#include "command/profile.h"

#include "inspect/profile.h"
#include "value/fields.h"
#include "world/verb_names.h"

#include <math.h>

static Tcl_Obj *new_object_name(ObjectId id)
{
    return id_is_anonymous(id) ? Tcl_NewStringObj("*anonymous*", -1) : field_new_id(id);
}

static Tcl_Obj *new_profile_row(const ProfileRow *row)
{
    Tcl_Obj *const entry = Tcl_NewDictObj();
    field_put(entry, "object", new_object_name(row->definer));
    field_put(entry, "verb",
              row->verb == NULL ? Tcl_NewStringObj("Input to EVAL", -1)
                                : verb_names_new_label(row->verb->names));
    field_put(entry, "calls", Tcl_NewWideIntObj(row->calls));
    field_put(entry, "ticks", Tcl_NewWideIntObj(row->ticks));
    field_put(entry, "selfTicks", Tcl_NewWideIntObj(row->self_ticks));
    field_put(entry, "microseconds", Tcl_NewWideIntObj(llround(row->seconds * 1e6)));
    return entry;
}

static int after_profiled_script(void *data[], Tcl_Interp *interp, int status)
{
    ProfileRows rows = profile_end(data[0]);
    if (status == TCL_OK) {
        Tcl_Obj *const all = Tcl_NewObj();
        for (Tcl_Size i = 0; i < rows.count; i++) {
            Tcl_ListObjAppendElement(NULL, all, new_profile_row(&rows.items[i]));
        }
        Tcl_SetObjResult(interp, all);
    } else if (status == TCL_ERROR) {
        Tcl_AppendObjToErrorInfo(
            interp, Tcl_ObjPrintf("\n    (\"profile\" body line %d)", Tcl_GetErrorLine(interp)));
    }
    profile_free_rows(&rows);
    return status;
}

int profile_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    Tcl_Interp *const interp = machine->runtime->interp;
    if (objc != skip + 1) {
        Tcl_WrongNumArgs(interp, skip, objv, "script");
        return TCL_ERROR;
    }
    Tcl_NRAddCallback(interp, after_profiled_script, profile_begin(machine), NULL, NULL, NULL);
    return Tcl_NREvalObj(interp, objv[skip], 0);
}
