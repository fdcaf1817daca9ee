#include "command/package.h"

#include "builtin/families.h"
#include "command/argument.h"
#include "server/lifetime.h"
#include "value/text.h"

BORROWED Machine *package_default_machine(Package *package)
{
    if (package->default_machine == NULL) {
        package->default_machine = server_new_machine(package->runtime);
        world_make_minimal(package->default_machine->world);
    }
    return package->default_machine;
}

void package_drop_default_machine(Package *package)
{
    Machine *const machine = package->default_machine;
    package->default_machine = NULL;
    if (machine != NULL) {
        server_close(machine);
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
    argument_refuse(interp, E_INVARG,
                    Tcl_ObjPrintf("can't create world \"%s\": %s", text,
                                  text[0] == '\0' ? "the name is empty"
                                                  : "command already exists with that name"));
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

static void delete_package(void *package, Tcl_Interp *interp)
{
    (void)interp;
    package_release(package);
}

BORROWED Package *package_of(Tcl_Interp *interp)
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
