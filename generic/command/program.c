#include "command/program.h"

#include "command/argument.h"
#include "command/script.h"
#include "value/text.h"
#include "world/verb_code.h"

int program_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    Tcl_Interp *const interp = machine->runtime->interp;
    if (objc != skip + 2) {
        Tcl_WrongNumArgs(interp, skip, objv, "object:verb code");
        return TCL_ERROR;
    }
    const char *const text = text_bytes(objv[skip]);
    const char *name = NULL;
    ObjectId id = NOTHING;
    if (argument_verb(machine, objv[skip], &id, &name) != TCL_OK) {
        return TCL_ERROR;
    }
    const Object *const object = world_object(machine->world, id);
    if (object == NULL) {
        return argument_refuse(
            interp, E_INVARG,
            Tcl_ObjPrintf("cannot program \"%s\": there is no such object", text));
    }
    const Tcl_Size index = verb_index(object, name);
    if (index < 0) {
        return argument_refuse(
            interp, E_VERBNF,
            Tcl_ObjPrintf(
                "cannot program \"%s\": the object defines no such verb; add_verb() makes one",
                text));
    }
    if (script_check_verb(machine, objv[skip + 1]) != TCL_OK) {
        return TCL_ERROR;
    }
    verb_code_install(machine->world, object->id, index, text_borrow(objv[skip + 1]));
    return TCL_OK;
}
