#include "command/commands.h"

#include "command/check.h"
#include "command/definitions.h"
#include "command/diff.h"
#include "command/eval.h"
#include "command/format.h"
#include "command/function.h"
#include "command/literals.h"
#include "command/manual.h"
#include "command/package.h"
#include "command/pkgconfig.h"
#include "command/replace_file.h"
#include "command/terminal.h"
#include "command/tokens.h"
#include "command/world.h"

static int default_eval_command(void *package, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)interp;
    return method_run(eval_method, package_default_machine(package), 1, objc, objv);
}

static int call_eval_command(void *package, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    return Tcl_NRCallObjProc(interp, default_eval_command, package, objc, objv);
}

static int default_function_command(void *package, Tcl_Interp *interp, int objc,
                                    Tcl_Obj *const objv[])
{
    (void)interp;
    return method_run(function_method, package_default_machine(package), 1, objc, objv);
}

int commands_init(Tcl_Interp *interp, Tcl_Obj *subcommands)
{
    static const struct {
        const char *name;
        Tcl_ObjCmdProc *proc;
        Tcl_ObjCmdProc *yielding_proc; /* for the non-recursive engine, or NULL */
    } commands[] = {
        {"::moo::check", check_command, NULL},
        {"::moo::diff", diff_command, NULL},
        {"::moo::eval", call_eval_command, default_eval_command},
        {"::moo::format", format_command, NULL},
        {"::moo::function", default_function_command, NULL},
        {"::moo::parse", parse_command, NULL},
        {"::moo::patch", patch_command, NULL},
        {"::moo::quote", quote_command, NULL},
        {"::moo::tokens", tokens_command, NULL},
        {"::moo::world", world_command, NULL},
    };
    Package *const package = package_of(interp);
    Tcl_CreateObjCommand(interp, "::moo::Reference", reference_command, NULL, NULL);
    Tcl_CreateObjCommand(interp, "::moo::Inspect", inspect_command, NULL, NULL);
    definitions_init(interp);
    pkgconfig_init(interp);
    terminal_init(interp);
    replace_file_init(interp);
    for (Tcl_Size i = 0; i < COUNT_OF(commands); i++) {
        const Tcl_Command command = Tcl_NRCreateCommand(interp, commands[i].name, commands[i].proc,
                                                        commands[i].yielding_proc, package, NULL);
        Tcl_ListObjAppendElement(NULL, subcommands,
                                 Tcl_NewStringObj(Tcl_GetCommandName(interp, command), -1));
    }
    return TCL_OK;
}
