/* Worlds as Tcl commands. */
#ifndef MOO_COMMAND_WORLD_H
#define MOO_COMMAND_WORLD_H

#include "value/base.h"

/* `moo world`. */
Tcl_ObjCmdProc world_command;

#endif
