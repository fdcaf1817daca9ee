/* The subcommands that run or read MOO. */
#ifndef MOO_COMMANDS_H
#define MOO_COMMANDS_H

#include "vm/machine.h"

/* What the package keeps for one interpreter; the client data of its commands. */
typedef struct {
    Runtime *runtime;
    Machine *default_machine; /* made when it is first needed */
} Package;

Machine *package_default_machine(Package *package);

/* Creates the commands in ::moo, and appends their names to the unshared list `subcommands`. */
int commands_init(Tcl_Interp *interp, Tcl_Obj *subcommands);

Tcl_ObjCmdProc quote_command;
Tcl_ObjCmdProc parse_command;

#endif
