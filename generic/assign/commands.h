/* The assignment commands for Tcl. */
#ifndef MOO_ASSIGN_COMMANDS_H
#define MOO_ASSIGN_COMMANDS_H

#include "value/base.h"

/*
 * Creates the commands in ::moo, and appends the names of those that are to be subcommands of the
 * ensemble to the unshared list `subcommands`.
 */
int assign_commands_init(Tcl_Interp *interp, Tcl_Obj *subcommands);

#endif
