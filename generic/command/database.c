/* `-load` and `save`. */
#include "command/worlds.h"

int database_load(Machine *machine)
{
    Tcl_SetObjResult(machine->runtime->interp, Tcl_NewStringObj("no database format is known", -1));
    return TCL_ERROR;
}

int save_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    (void)skip, (void)objc, (void)objv;
    return database_load(machine);
}
