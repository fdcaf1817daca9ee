/* What moosh needs of its terminal and Tcl cannot give. */
#ifndef MOO_TERMINAL_H
#define MOO_TERMINAL_H

#include "value/base.h"

/* Creates the private commands ::moo::Trap and ::moo::Readline, unless the interpreter is safe. */
void terminal_init(Tcl_Interp *interp);

enum {
    TRAP_REPEAT_MILLISECONDS = 50
};

/*
 * unix/ and win/ each implement these. In between, Ctrl-C marks `handler`, and so does a request to
 * terminate if that is wanted; with `repeats`, again and again from then on. A process has one
 * trap: false if it is in use or cannot be set.
 */
bool trap_set(Tcl_AsyncHandler handler, bool wants_termination, bool repeats);
void trap_remove(void);

#endif
