/* `moo check`, and the method `check`. */
#ifndef MOO_COMMAND_CHECK_H
#define MOO_COMMAND_CHECK_H

#include "command/method.h"
#include "syntax/lexer.h"

Method check_method;
Tcl_ObjCmdProc check_command;

/* The dict for one error or warning. `text` is the source from the start of `first_line` on. */
Tcl_Obj *check_new_finding(const char *text, Tcl_Size first_line, Span span, const char *severity,
                           Value message);

#endif
