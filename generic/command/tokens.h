/* `moo tokens`. */
#ifndef MOO_COMMAND_TOKENS_H
#define MOO_COMMAND_TOKENS_H

#include "value/base.h"

Tcl_ObjCmdProc tokens_command;

#endif
