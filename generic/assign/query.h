/* Yes-or-no questions that only a Tcl command can answer. The command cannot yield. */
#ifndef MOO_QUERY_H
#define MOO_QUERY_H

#include "value/base.h"

/* Runs the list `prefix` with one more argument and reads a boolean; `flags` are Tcl_EvalObjv's. */
int query_ask(Tcl_Interp *interp, Tcl_Obj *prefix, Tcl_Obj *subject, int flags, bool *answer);

/*
 * The same for a fixed question, such as "::array exists", in the current frame. An error is no,
 * unless it is an interruption.
 */
int query_holds(Tcl_Interp *interp, const char *prefix, Tcl_Obj *subject, bool *answer);

#endif
