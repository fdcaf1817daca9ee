#include "command/world.h"

#include "command/argument.h"
#include "command/breakpoint.h"
#include "command/check.h"
#include "command/configure.h"
#include "command/connect.h"
#include "command/coverage.h"
#include "command/eval.h"
#include "command/frames.h"
#include "command/function.h"
#include "command/import.h"
#include "command/package.h"
#include "command/profile.h"
#include "command/program.h"
#include "command/references.h"
#include "command/save.h"
#include "server/lifetime.h"
#include "value/text.h"

/* The client data of a world's command. */
typedef struct {
    Package *package;
    Machine *machine;
    Tcl_Command token;
} Handle;

static void delete_handle(void *data)
{
    Handle *const handle = data;
    Package *const package = handle->package;
    if (package->default_command == handle->token) {
        package->default_command = NULL;
        package_drop_default_machine(package);
    }
    handle->machine->command = NULL;
    server_close(handle->machine);
    machine_release(handle->machine);
    package_release(package);
    free(handle);
}

static int handle_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[]);

static int call_handle_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    return Tcl_NRCallObjProc(interp, handle_command, data, objc, objv);
}

BORROWED Machine *world_command_machine(Tcl_Interp *interp, Tcl_Obj *name)
{
    Tcl_CmdInfo info;
    if (Tcl_GetCommandInfo(interp, text_bytes(name), &info) && info.deleteProc == delete_handle) {
        return ((const Handle *)info.deleteData)->machine;
    }
    argument_refuse(interp, E_INVARG, Tcl_ObjPrintf("\"%s\" is not a world", text_bytes(name)));
    return NULL;
}

static Tcl_Command create_handle(Package *package, TAKEN Machine *machine, Tcl_Obj *name)
{
    Handle *const handle = memory_new(sizeof *handle);
    package->references++;
    *handle = (Handle){package, machine, NULL};
    handle->token = Tcl_NRCreateCommand(package->runtime->interp, text_bytes(name),
                                        call_handle_command, handle_command, handle, delete_handle);
    if (handle->token == NULL) {
        package_release(package);
        machine_release(machine);
        free(handle);
        return NULL;
    }
    machine->command = handle->token;
    return handle->token;
}

/* Gives a machine a command, with a name of our choosing if `name` is NULL. */
static int publish(Package *package, TAKEN Machine *machine, Tcl_Obj *name, Tcl_Command *token)
{
    Tcl_Interp *const interp = package->runtime->interp;
    const Value full_name = name == NULL ? package_fresh_name(package->runtime, "world")
                                         : package_qualify(interp, name);
    if (value_failed(full_name)) {
        machine_release(machine);
        return TCL_ERROR;
    }
    *token = create_handle(package, machine, full_name.text);
    value_release(full_name);
    return package_name_as_result(interp, *token);
}

static int clone_world(const Handle *handle, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    Tcl_Command token = NULL;
    if (objc > 3) {
        Tcl_WrongNumArgs(interp, 2, objv, "?name?");
        return TCL_ERROR;
    }
    return publish(handle->package, server_clone_machine(handle->machine),
                   objc == 3 ? objv[2] : NULL, &token);
}

static int destroy_world(const Handle *handle, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    if (objc != 2) {
        Tcl_WrongNumArgs(interp, 2, objv, NULL);
        return TCL_ERROR;
    }
    Tcl_DeleteCommandFromToken(interp, handle->token);
    return TCL_OK;
}

static int handle_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    static const struct {
        const char *name;
        Method *on_machine;
        int (*on_handle)(const Handle *, Tcl_Interp *, int, Tcl_Obj *const[]);
    } methods[] = {
        {"advance", advance_method, NULL},
        {"breakpoint", breakpoint_method, NULL},
        {"cget", cget_method, NULL},
        {"check", check_method, NULL},
        {"clone", NULL, clone_world},
        {"configure", configure_method, NULL},
        {"connect", connect_method, NULL},
        {"coverage", coverage_method, NULL},
        {"destroy", NULL, destroy_world},
        {"eval", eval_method, NULL},
        {"export", export_method, NULL},
        {"frames", frames_method, NULL},
        {"function", function_method, NULL},
        {"import", import_method, NULL},
        {"profile", profile_method, NULL},
        {"program", program_method, NULL},
        {"references", references_method, NULL},
        {"rescue", rescue_method, NULL},
        {"save", save_method, NULL},
        {"start", start_method, NULL},
        {NULL, NULL, NULL},
    };
    const Handle *const handle = data;
    int index = 0;
    if (objc < 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "method ?arg ...?");
        return TCL_ERROR;
    }
    if (Tcl_GetIndexFromObjStruct(interp, objv[1], methods, sizeof methods[0], "method", 0,
                                  &index) != TCL_OK) {
        return TCL_ERROR;
    }
    if (methods[index].on_handle != NULL && !handle->machine->is_polling) {
        return methods[index].on_handle(handle, interp, objc, objv);
    }
    return method_run(methods[index].on_machine, handle->machine, 2, objc, objv);
}

static int new_world(Package *package, Tcl_Obj *name, Tcl_Size count, Tcl_Obj *const words[])
{
    /* A name that is taken should be refused before a long load, and may be taken during one. */
    const Value full_name =
        name == NULL ? VALUE_NONE : package_qualify(package->runtime->interp, name);
    value_release(full_name);
    if (value_failed(full_name)) {
        return TCL_ERROR;
    }
    Machine *const machine = server_new_machine(package->runtime);
    Tcl_Command token = NULL;
    if (configure_new(machine, count, words) != TCL_OK) {
        machine_release(machine);
        return TCL_ERROR;
    }
    return publish(package, machine, name, &token);
}

static int default_world(Package *package)
{
    if (package->default_command != NULL) {
        return package_name_as_result(package->runtime->interp, package->default_command);
    }
    return publish(package, machine_retain(package_default_machine(package)), NULL,
                   &package->default_command);
}

int world_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    static const char *const names[] = {"create", "default", "new", NULL};
    enum {
        WORLD_CREATE,
        WORLD_DEFAULT,
        WORLD_NEW
    };
    int index = 0;
    if (objc < 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "subcommand ?arg ...?");
        return TCL_ERROR;
    }
    if (Tcl_GetIndexFromObj(interp, objv[1], names, "subcommand", 0, &index) != TCL_OK) {
        return TCL_ERROR;
    }
    if ((index == WORLD_CREATE && objc < 3) || (index == WORLD_DEFAULT && objc > 2)) {
        Tcl_WrongNumArgs(interp, 2, objv,
                         index == WORLD_CREATE ? "name ?-option value ...?" : NULL);
        return TCL_ERROR;
    }
    return index == WORLD_DEFAULT ? default_world(data)
           : index == WORLD_NEW   ? new_world(data, NULL, objc - 2, objv + 2)
                                  : new_world(data, objv[2], objc - 3, objv + 3);
}
