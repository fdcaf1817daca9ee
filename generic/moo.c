/* The package's entry: registers the commands and gathers them into the ensemble `moo`. */
#include "assign/commands.h"
#include "assign/place/update.h"
#include "command/commands.h"

static int create_ensemble(Tcl_Interp *interp, Tcl_Namespace *home, Tcl_Obj *subcommands)
{
    const Tcl_Command ensemble = Tcl_CreateEnsemble(interp, "::moo", home, TCL_ENSEMBLE_PREFIX);
    Tcl_Obj *const update = Tcl_NewStringObj("update", -1);
    Tcl_Obj *const map = Tcl_NewDictObj();
    Tcl_DictObjPut(NULL, map, update, Tcl_NewStringObj("::moo::" UPDATE_NAME, -1));
    Tcl_ListObjAppendElement(NULL, subcommands, update);
    if (Tcl_SetEnsembleMappingDict(interp, ensemble, map) != TCL_OK) {
        return TCL_ERROR;
    }
    return Tcl_SetEnsembleSubcommandList(interp, ensemble, subcommands);
}

DLLEXPORT int Moo_Init(Tcl_Interp *interp)
{
    if (Tcl_InitStubs(interp, "8.6", 0) == NULL) {
        return TCL_ERROR;
    }
    Tcl_Namespace *home = Tcl_FindNamespace(interp, "::moo", NULL, 0);
    home = home != NULL ? home : Tcl_CreateNamespace(interp, "::moo", NULL, NULL);
    Tcl_Obj *const subcommands = Tcl_NewObj();
    Tcl_IncrRefCount(subcommands);
    const bool ready = home != NULL && assign_commands_init(interp, subcommands) == TCL_OK &&
                       commands_init(interp, subcommands) == TCL_OK &&
                       create_ensemble(interp, home, subcommands) == TCL_OK;
    Tcl_DecrRefCount(subcommands);
    return ready ? Tcl_PkgProvide(interp, PACKAGE_NAME, PACKAGE_VERSION) : TCL_ERROR;
}

/* The commands that reach files look for themselves whether the interpreter is safe. */
DLLEXPORT int Moo_SafeInit(Tcl_Interp *interp)
{
    return Moo_Init(interp);
}
