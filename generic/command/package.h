/* What the package keeps for one interpreter, and the names of the commands that it makes. */
#ifndef MOO_PACKAGE_H
#define MOO_PACKAGE_H

#include "vm/machine.h"

/* The client data of the subcommands. */
typedef struct {
    Tcl_Size references;
    Runtime *runtime;
    Machine *default_machine; /* these two are made when they are first needed */
    Tcl_Command default_command;
} Package;

/* Made when first asked for. */
BORROWED Package *package_of(Tcl_Interp *interp);
void package_release(TAKEN Package *package);
BORROWED Machine *package_default_machine(Package *package);
void package_drop_default_machine(Package *package);

/* An unused command name such as ::moo::world7. */
Value package_fresh_name(Runtime *runtime, const char *stem);

/* A name as the current namespace means it; VALUE_FAILED, with an error, if a command has it. */
Value package_qualify(Tcl_Interp *interp, Tcl_Obj *name);

/* Returns a new command's full name from a Tcl command; it is an error if there is none. */
int package_name_as_result(Tcl_Interp *interp, Tcl_Command command);

#endif
