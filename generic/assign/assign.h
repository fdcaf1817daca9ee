/* The assignment commands for Tcl. */
#ifndef MOO_ASSIGN_H
#define MOO_ASSIGN_H

#include "value/base.h"

/*
 * Creates the commands in ::moo and exports them. Each is also a subcommand of the ensemble,
 * so its name is appended to the unshared list `subcommands`.
 */
int assign_init(Tcl_Interp *interp, Tcl_Obj *subcommands);

#endif
