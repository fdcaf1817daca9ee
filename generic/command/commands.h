/* The subcommands that run or read MOO. */
#ifndef MOO_COMMANDS_H
#define MOO_COMMANDS_H

#include "vm/machine.h"

/* What the package keeps for one interpreter; the client data of its commands. */
typedef struct {
    Tcl_Size references;
    Runtime *runtime;
    Machine *default_machine; /* these two are made when they are first needed */
    Tcl_Command default_command;

} Package;

void package_release(TAKEN Package *package);
BORROWED Machine *package_default_machine(Package *package);
void package_drop_default_machine(Package *package);

/* An unused command name such as ::moo::world7. */
Value package_fresh_name(Runtime *runtime, const char *stem);

/* A name as the current namespace means it; VALUE_FAILED, with an error, if a command has it. */
Value package_qualify(Tcl_Interp *interp, Tcl_Obj *name);

/* Returns a new command's full name from a Tcl command; it is an error if there is none. */
int package_name_as_result(Tcl_Interp *interp, Tcl_Command command);

/* Creates the commands in ::moo, and appends their names to the unshared list `subcommands`. */
int commands_init(Tcl_Interp *interp, Tcl_Obj *subcommands);

Tcl_ObjCmdProc check_command;
Tcl_ObjCmdProc format_command;
Tcl_ObjCmdProc tokens_command;
Tcl_ObjCmdProc quote_command;
Tcl_ObjCmdProc parse_command;
Tcl_ObjCmdProc reference_command;

#endif
