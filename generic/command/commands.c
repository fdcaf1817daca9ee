#include "command/commands.h"

#include "builtin/families.h"
#include "command/terminal.h"
#include "command/world.h"
#include "value/text.h"

BORROWED Machine *package_default_machine(Package *package)
{
    if (package->default_machine == NULL) {
        package->default_machine = machine_new(package->runtime);
        world_make_minimal(package->default_machine->world);
    }
    return package->default_machine;
}

void package_drop_default_machine(Package *package)
{
    Machine *const machine = package->default_machine;
    package->default_machine = NULL;
    if (machine != NULL) {
        worlds_close(machine);
        machine_release(machine);
    }
}

void package_release(TAKEN Package *package)
{
    if (--package->references == 0) {
        package_drop_default_machine(package);
        runtime_release(package->runtime);
        free(package);
    }
}

Value package_fresh_name(Runtime *runtime, const char *stem)
{
    Value name = VALUE_NONE;
    do {
        value_store(&name,
                    text_from_obj(Tcl_ObjPrintf("::moo::%s%ld", stem, (long)++runtime->last_name)));
    } while (Tcl_FindCommand(runtime->interp, text_bytes(name.text), NULL, 0) != NULL);
    return name;
}

Value package_qualify(Tcl_Interp *interp, Tcl_Obj *name)
{
    const char *const text = text_bytes(name);
    const char *const home =
        strncmp(text, "::", 2) == 0 ? "" : Tcl_GetCurrentNamespace(interp)->fullName;
    const Value full_name =
        text_from_obj(Tcl_ObjPrintf("%s%s%s", home, strlen(home) > 2 ? "::" : "", text));
    if (text[0] != '\0' && Tcl_FindCommand(interp, text_bytes(full_name.text), NULL, 0) == NULL) {
        return full_name;
    }
    Tcl_SetObjResult(interp,
                     Tcl_ObjPrintf("can't create world \"%s\": %s", text,
                                   text[0] == '\0' ? "the name is empty"
                                                   : "command already exists with that name"));
    Tcl_SetErrorCode(interp, "MOO", "E_INVARG", (char *)NULL);
    return value_if(false, full_name);
}

int package_name_as_result(Tcl_Interp *interp, Tcl_Command command)
{
    Tcl_Obj *const name =
        Tcl_NewStringObj(command == NULL ? "the interpreter is being deleted" : "", -1);
    Tcl_GetCommandFullName(interp, command, name);
    Tcl_SetObjResult(interp, name);
    return command == NULL ? TCL_ERROR : TCL_OK;
}

static int default_eval_command(void *package, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)interp;
    return worlds_run_method(eval_method, package_default_machine(package), 1, objc, objv);
}

static int call_eval_command(void *package, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    return Tcl_NRCallObjProc(interp, default_eval_command, package, objc, objv);
}

static int default_function_command(void *package, Tcl_Interp *interp, int objc,
                                    Tcl_Obj *const objv[])
{
    (void)interp;
    return worlds_run_method(function_method, package_default_machine(package), 1, objc, objv);
}

static void delete_package(void *package, Tcl_Interp *interp)
{
    (void)interp;
    package_release(package);
}

static Package *package_of(Tcl_Interp *interp)
{
    Package *package = Tcl_GetAssocData(interp, PACKAGE_NAME, NULL);
    if (package == NULL) {
        package = memory_new(sizeof *package);
        package->references = 1;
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
        Tcl_ObjCmdProc *yielding_proc; /* for the non-recursive engine, or NULL */
    } commands[] = {
        {"::moo::check", check_command, NULL},
        {"::moo::eval", call_eval_command, default_eval_command},
        {"::moo::format", format_command, NULL},
        {"::moo::function", default_function_command, NULL},
        {"::moo::parse", parse_command, NULL},
        {"::moo::quote", quote_command, NULL},
        {"::moo::tokens", tokens_command, NULL},
        {"::moo::world", world_command, NULL},
    };
    Package *const package = package_of(interp);
    Tcl_CreateObjCommand(interp, "::moo::Reference", reference_command, NULL, NULL);
    terminal_init(interp);
    for (Tcl_Size i = 0; i < COUNT_OF(commands); i++) {
        const Tcl_Command command = Tcl_NRCreateCommand(interp, commands[i].name, commands[i].proc,
                                                        commands[i].yielding_proc, package, NULL);
        Tcl_ListObjAppendElement(NULL, subcommands,
                                 Tcl_NewStringObj(Tcl_GetCommandName(interp, command), -1));
    }
    return TCL_OK;
}
