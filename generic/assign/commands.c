#include "assign/commands.h"

#include "assign/define.h"
#include "assign/each/each.h"
#include "assign/hold.h"
#include "assign/mset.h"
#include "assign/or_and.h"
#include "assign/place/assign.h"
#include "assign/place/update.h"
#include "assign/scatter/proc.h"
#include "assign/scatter/proc_source.h"
#include "assign/scatter/scatter.h"

/* Each includes those before it. */
typedef enum {
    REACH_INTERNAL,
    REACH_SUBCOMMAND,
    REACH_EXPORTED,
    REACH_GLOBAL
} Reachable;

typedef struct {
    const char *name;
    Tcl_ObjCmdProc *proc;
    Tcl_ObjCmdProc *nr_proc; /* NULL for a command that runs no script */
    Reachable reachable;
} AssignCommand;

/* The entry for callers outside Tcl's non-recursive engine; the client data is an AssignCommand. */
static int enter_engine(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    const AssignCommand *const command = client_data;
    return Tcl_NRCallObjProc(interp, command->nr_proc, NULL, objc, objv);
}

static const AssignCommand commands[] = {
    {"mset", mset_command, NULL, REACH_GLOBAL},
    {"scatter", enter_engine, scatter_nr_command, REACH_GLOBAL},
    {"assign", enter_engine, assign_nr_command, REACH_EXPORTED},
    {UPDATE_NAME, enter_engine, update_nr_command, REACH_INTERNAL},
    {"define", define_command, NULL, REACH_EXPORTED},
    {"each", enter_engine, each_nr_command, REACH_EXPORTED},
    {"and", enter_engine, and_nr_command, REACH_EXPORTED},
    {"or", enter_engine, or_nr_command, REACH_EXPORTED},
    {"proc", proc_command, NULL, REACH_SUBCOMMAND},
    {PROC_UNPACK, enter_engine, proc_unpack_nr_command, REACH_INTERNAL},
};

static int create_command(Tcl_Interp *interp, Tcl_Namespace *home, const AssignCommand *command)
{
    Tcl_Obj *const full_name = hold(Tcl_ObjPrintf("%s::%s", home->fullName, command->name));
    Tcl_NRCreateCommand(interp, Tcl_GetString(full_name), command->proc, command->nr_proc,
                        (void *)command, NULL);
    int code =
        command->reachable >= REACH_EXPORTED ? Tcl_Export(interp, home, command->name, 0) : TCL_OK;
    /* Being an import, a global name is no obstacle to a later `namespace import`. */
    if (code == TCL_OK && command->reachable == REACH_GLOBAL &&
        Tcl_FindCommand(interp, command->name, NULL, TCL_GLOBAL_ONLY) == NULL) {
        code = Tcl_Import(interp, Tcl_GetGlobalNamespace(interp), Tcl_GetString(full_name), 0);
    }
    hold_end(full_name);
    return code;
}

int assign_commands_init(Tcl_Interp *interp, Tcl_Obj *subcommands)
{
    Tcl_Namespace *const home = Tcl_FindNamespace(interp, "::moo", NULL, TCL_LEAVE_ERR_MSG);
    if (home == NULL) {
        return TCL_ERROR;
    }
    for (Tcl_Size i = 0; i < COUNT_OF(commands); i++) {
        if (create_command(interp, home, &commands[i]) != TCL_OK) {
            return TCL_ERROR;
        }
        if (commands[i].reachable >= REACH_SUBCOMMAND) {
            Tcl_ListObjAppendElement(NULL, subcommands, Tcl_NewStringObj(commands[i].name, -1));
        }
    }
    return proc_source_teach_indexer(interp);
}
