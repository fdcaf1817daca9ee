/*
 * An error on its way up the stack is a MOO list, so that a `finally` can hold it in a register.
 * One that will be caught has the four elements that `except` shows. One that will not, and a
 * limit, have the rest too.
 */
#ifndef MOO_REPORT_H
#define MOO_REPORT_H

#include "vm/task.h"

typedef enum {
    REPORT_CODE,
    REPORT_MESSAGE,
    REPORT_DATUM,
    REPORT_STACK,
    REPORT_LINES,      /* the traceback as the server prints it */
    REPORT_SUMMARY,    /* for Tcl: where, what, and the particulars */
    REPORT_ERROR_CODE, /* for Tcl */
    REPORT_ERROR_INFO, /* for Tcl: the failing line and the traceback */
    REPORT_OPERANDS,   /* the values that it was about */
    REPORT_HOST_CODE,  /* for Tcl: the errorCode behind an E_EXEC, or 0 */
    REPORT_HOST_INFO   /* for Tcl: that error's stack and code as text, or 0 */
} ReportPart;

/* The server gives a built-in function the number of its step, and that is mostly the second. */
enum {
    BUILTIN_LINE = 2
};

/* The stack as callers() shows it, from the top frame or its caller down to `last`. */
Value report_stack(const Task *task, bool with_top, const Frame *last, bool with_lines);

/* These describe the task's fault. The stack is shown down to the frame that catches it. */
Value report_caught(const Task *task, const Frame *catcher);
Value report_uncaught(const Task *task);

/* Leaves an aborted task's report in the interpreter, and gives TCL_ERROR. A `hint` may be
 * TYPE_NONE. */
int report_to_interp(const Task *task, TAKEN Value hint);

#endif
