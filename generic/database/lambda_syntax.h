/* Keeps ToastStunt's syntax out of format 4: LambdaMOO would refuse the whole database for it. */
#ifndef MOO_LAMBDA_SYNTAX_H
#define MOO_LAMBDA_SYNTAX_H

#include "database/write_lines.h"

/* Fails the writer if the source needs ToastStunt. Source that does not parse is let through. */
void lambda_syntax_check(LineWriter *writer, Tcl_Obj *source);

/* Whether this is a variable that only ToastStunt defines, such as `true`. */
bool lambda_syntax_is_toast_variable(Tcl_Obj *name);

#endif
