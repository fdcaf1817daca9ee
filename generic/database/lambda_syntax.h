/* Keeps ToastStunt's syntax out of format 4: LambdaMOO would refuse the whole database for it. */
#ifndef MOO_LAMBDA_SYNTAX_H
#define MOO_LAMBDA_SYNTAX_H

#include "database/write_lines.h"
#include "syntax/tree.h"

/*
 * Fails the writer if the tree, which has no errors, needs ToastStunt. `variables` are those that
 * are saved with a forked task; NULL for a verb.
 */
void lambda_syntax_check(LineWriter *writer, const Tree *tree, const List *variables);

/* Whether this is a variable that only ToastStunt defines, such as `true`. */
bool lambda_syntax_is_toast_variable(Tcl_Obj *name);

#endif
