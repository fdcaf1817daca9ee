#include "command/import.h"

#include "folder/import.h"
#include "folder/parse_files.h"
#include "inspect/coverage.h"
#include "value/fields.h"
#include "value/list.h"

static Tcl_Obj *new_object_list(const List *objects)
{
    Tcl_Obj *const list = Tcl_NewObj();
    for (Tcl_Size i = 0; i < objects->length; i++) {
        Tcl_ListObjAppendElement(NULL, list, field_new_id(list_at(objects, i).integer));
    }
    return list;
}

int import_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    Tcl_Interp *const interp = machine->runtime->interp;
    if (objc == skip) {
        Tcl_WrongNumArgs(interp, skip, objv, "path ?path ...?");
        return TCL_ERROR;
    }
    DefSet set;
    def_set_init(&set, &machine->runtime->commons);
    bool is_read = !Tcl_IsSafe(interp) ||
                   def_fail(&set, NULL, (Span){0},
                            "cannot import \"%s\": a safe interpreter may not use files",
                            text_bytes(objv[skip]));
    /* A virtual file system and -log run Tcl code, which may delete the interpreter. */
    Tcl_Preserve(interp);
    for (Tcl_Size i = skip; is_read && i < objc; i++) {
        is_read = def_read_path(&set, objv[i]);
    }
    const Value created = is_read ? import_definitions(machine->world, &set) : VALUE_FAILED;
    coverage_note_import(machine);
    for (Tcl_Size i = 0; i < set.warnings.count; i++) {
        machine_log(machine, value_retain(set.warnings.items[i]));
    }
    const int status = value_failed(created) ? def_to_interp(&set, interp) : TCL_OK;
    if (status == TCL_OK) {
        Tcl_SetObjResult(interp, new_object_list(created.list));
    }
    value_release(created);
    def_set_free(&set);
    Tcl_Release(interp);
    return status;
}
