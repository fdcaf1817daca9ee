#include "assign/assign.h"

#include "assign/mset.h"
#include "assign/scatter.h"

typedef struct {
    const char *name;
    Tcl_ObjCmdProc *proc;
    Tcl_ObjCmdProc *nr_proc; /* NULL for a command that runs no script */
    bool is_global;
} AssignCommand;

static const AssignCommand commands[] = {
    {"mset", mset_command, NULL, true},
    {"scatter", scatter_command, scatter_nr_command, true},
};

static int create_command(Tcl_Interp *interp, Tcl_Namespace *home, const AssignCommand *command)
{
    Tcl_Obj *const full_name = Tcl_ObjPrintf("%s::%s", home->fullName, command->name);
    Tcl_IncrRefCount(full_name);
    Tcl_NRCreateCommand(interp, Tcl_GetString(full_name), command->proc, command->nr_proc, NULL,
                        NULL);
    int code = Tcl_Export(interp, home, command->name, 0);

    /* An import, not a second command, so that "namespace import ::moo::*" meets no clash. */
    if (code == TCL_OK && command->is_global &&
        Tcl_FindCommand(interp, command->name, NULL, TCL_GLOBAL_ONLY) == NULL) {
        code = Tcl_Import(interp, Tcl_GetGlobalNamespace(interp), Tcl_GetString(full_name), 0);
    }
    Tcl_DecrRefCount(full_name);
    return code;
}

int assign_init(Tcl_Interp *interp, Tcl_Obj *subcommands)
{
    Tcl_Namespace *const home = Tcl_FindNamespace(interp, "::moo", NULL, TCL_LEAVE_ERR_MSG);
    if (home == NULL) {
        return TCL_ERROR;
    }
    for (Tcl_Size i = 0; i < COUNT_OF(commands); i++) {
        if (create_command(interp, home, &commands[i]) != TCL_OK) {
            return TCL_ERROR;
        }
        Tcl_ListObjAppendElement(NULL, subcommands, Tcl_NewStringObj(commands[i].name, -1));
    }
    return TCL_OK;
}
