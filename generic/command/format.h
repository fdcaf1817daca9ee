/* `moo format`. */
#ifndef MOO_COMMAND_FORMAT_H
#define MOO_COMMAND_FORMAT_H

#include "value/base.h"

Tcl_ObjCmdProc format_command;

#endif
