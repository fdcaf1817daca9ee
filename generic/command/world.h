/* Worlds as Tcl commands. */
#ifndef MOO_COMMAND_WORLD_H
#define MOO_COMMAND_WORLD_H

#include "vm/machine.h"

/* `moo world`. */
Tcl_ObjCmdProc world_command;

/* The machine of a world's command; else NULL, with an error in the interpreter. */
BORROWED Machine *world_command_machine(Tcl_Interp *interp, Tcl_Obj *name);

#endif
