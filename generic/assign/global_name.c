#include "assign/global_name.h"

#include "assign/hold.h"

/*
 * An import dispatches a second time to reach its command. Tcl knows an import by its client data
 * and its delete procedure, so with those kept it can be given the command's procedures instead.
 *
 * Tcl_SetCommandInfo cannot set a non-recursive procedure. Tcl_NRCreateCommand can, and as the
 * manual of Tcl_CreateObjCommand says, it upgrades a string-based command without deleting it.
 */
static void rewire(Tcl_Interp *interp, const char *name, Tcl_ObjCmdProc *proc,
                   Tcl_ObjCmdProc *nr_proc)
{
    Tcl_CmdInfo original;
    if (!Tcl_GetCommandInfo(interp, name, &original)) {
        return;
    }
    Tcl_CmdInfo info = original;
    info.objProc = NULL;
    info.clientData = original.objClientData;
    Tcl_SetCommandInfo(interp, name, &info);
    Tcl_NRCreateCommand(interp, name, proc, nr_proc, original.objClientData, original.deleteProc);

    /* The string-based entry needs its own client data back. */
    info = original;
    info.objProc = proc;
    Tcl_SetCommandInfo(interp, name, &info);
}

static void note_deletion(void *is_deleted)
{
    *(bool *)is_deleted = true;
}

/* A Tcl that deleted the import would free its data, so try on a stand-in under the free name. */
static bool can_rewire(Tcl_Interp *interp, const char *name, Tcl_ObjCmdProc *proc)
{
    bool is_deleted = false;
    Tcl_CreateObjCommand(interp, name, proc, &is_deleted, note_deletion);
    rewire(interp, name, proc, NULL);
    const bool has_survived = !is_deleted;
    Tcl_DeleteCommand(interp, name);
    return has_survived;
}

int global_name_create(Tcl_Interp *interp, const Tcl_Namespace *home, const char *name,
                       Tcl_ObjCmdProc *proc, Tcl_ObjCmdProc *nr_proc)
{
    if (Tcl_FindCommand(interp, name, NULL, TCL_GLOBAL_ONLY) != NULL) {
        return TCL_OK;
    }
    Tcl_Obj *const origin = hold(Tcl_ObjPrintf("%s::%s", home->fullName, name));
    Tcl_Obj *const global = hold(Tcl_ObjPrintf("::%s", name));
    const bool is_rewirable = can_rewire(interp, Tcl_GetString(global), proc);
    const int code = Tcl_Import(interp, Tcl_GetGlobalNamespace(interp), Tcl_GetString(origin), 0);
    if (code == TCL_OK && is_rewirable) {
        rewire(interp, Tcl_GetString(global), proc, nr_proc);
    }
    hold_end(origin);
    hold_end(global);
    return code;
}
