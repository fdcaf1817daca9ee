/* The subcommands that run or read MOO. */
#ifndef MOO_COMMANDS_H
#define MOO_COMMANDS_H

#include "value/base.h"

/* Creates the commands in ::moo, and appends their names to the unshared list `subcommands`. */
int commands_init(Tcl_Interp *interp, Tcl_Obj *subcommands);

#endif
