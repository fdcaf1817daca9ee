/* Keeps Tcl's tools informed of where a `moo proc` was written: `info frame` and auto_mkindex. */
#ifndef MOO_PROC_SOURCE_H
#define MOO_PROC_SOURCE_H

#include "value/base.h"

/*
 * Calls `proc` on behalf of the running command, whose last word is `body`. The prologue is one
 * line, with balanced braces, or empty.
 */
int proc_source_define(Tcl_Interp *interp, Tcl_Obj *name, Tcl_Obj *parameters, Tcl_Obj *prologue,
                       Tcl_Obj *body);

/* Has auto_mkindex list the procedures of `moo proc`, should it ever run. */
int proc_source_teach_indexer(Tcl_Interp *interp);

#endif
