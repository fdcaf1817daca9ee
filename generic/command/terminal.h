/* What moosh needs of its terminal and Tcl cannot give. */
#ifndef MOO_TERMINAL_H
#define MOO_TERMINAL_H

#include "value/base.h"

/* Creates the private commands of moosh, unless the interpreter is safe. */
void terminal_init(Tcl_Interp *interp);

enum {
    TRAP_REPEAT_MILLISECONDS = 50
};

typedef enum {
    TRAP_INTERRUPT, /* Ctrl-C */
    TRAP_OTHERS,    /* the other signals that are sent to a process, and would end it */
    TRAP_KINDS
} TrapKind;

/*
 * unix/ and win/ each implement the rest. Between these two, a signal of the kind marks `handler`;
 * with `repeats`, again and again from then on. A process has one trap of each kind: false if it is
 * in use or cannot be set.
 */
bool trap_set(TrapKind kind, Tcl_AsyncHandler handler, bool repeats);
void trap_remove(TrapKind kind);

/* The name of a signal that has come since it was last taken, such as "SIGTERM"; else NULL. */
const char *trap_take(TrapKind kind);

/* Does what Ctrl-C would, if that is trapped. */
void trap_interrupt(void);

#endif
