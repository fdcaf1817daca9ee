/* `moo quote` and `moo parse`. */
#ifndef MOO_LITERALS_H
#define MOO_LITERALS_H

#include "value/base.h"

Tcl_ObjCmdProc quote_command, parse_command;

#endif
