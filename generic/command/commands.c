#include "command/commands.h"

#include "builtin/families.h"
#include "command/eval.h"

Machine *package_default_machine(Package *package)
{
    if (package->default_machine == NULL) {
        package->default_machine = machine_new(package->runtime);
    }
    return package->default_machine;
}

static int default_eval_command(void *package, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)interp;
    return eval_command(package_default_machine(package), 1, objc, objv);
}

static void delete_package(void *data, Tcl_Interp *interp)
{
    Package *const package = data;
    (void)interp;
    if (package->default_machine != NULL) {
        machine_release(package->default_machine);
    }
    runtime_release(package->runtime);
    free(package);
}

static Package *package_of(Tcl_Interp *interp)
{
    Package *package = Tcl_GetAssocData(interp, PACKAGE_NAME, NULL);
    if (package == NULL) {
        package = memory_new(sizeof *package);
        package->runtime = runtime_new(interp);
        families_install(package->runtime);
        Tcl_SetAssocData(interp, PACKAGE_NAME, delete_package, package);
    }
    return package;
}

int commands_init(Tcl_Interp *interp, Tcl_Obj *subcommands)
{
    static const struct {
        const char *name;
        Tcl_ObjCmdProc *proc;
    } commands[] = {
        {"::moo::eval", default_eval_command},
        {"::moo::parse", parse_command},
        {"::moo::quote", quote_command},
    };
    Package *const package = package_of(interp);
    for (Tcl_Size i = 0; i < COUNT_OF(commands); i++) {
        const Tcl_Command command =
            Tcl_CreateObjCommand(interp, commands[i].name, commands[i].proc, package, NULL);
        Tcl_ListObjAppendElement(NULL, subcommands,
                                 Tcl_NewStringObj(Tcl_GetCommandName(interp, command), -1));
    }
    return TCL_OK;
}
