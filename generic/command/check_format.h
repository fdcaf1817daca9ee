/* The commands that read MOO source without running it: `check`, `format` and `tokens`. */
#ifndef MOO_CHECK_FORMAT_H
#define MOO_CHECK_FORMAT_H

#include "command/method.h"

Method check_method;
Tcl_ObjCmdProc check_command, format_command, tokens_command;

#endif
