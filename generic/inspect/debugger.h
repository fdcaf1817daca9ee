/*
 * Stops tasks for the `-debugger` command. A stopped task stays on the C stack, beneath that
 * command, and is its machine's `stopped`.
 */
#ifndef MOO_DEBUGGER_H
#define MOO_DEBUGGER_H

#include "inspect/breakpoints.h"
#include "vm/task.h"

Breakpoints *debugger_breakpoints(Machine *machine);

/* To be called after a change to `-debugger` or to the breakpoints. */
void debugger_update(Machine *machine);

/* The report (vm/report.h) of the error that the task has stopped for; else TYPE_NONE. */
BORROWED Value debugger_error(const Machine *machine);

/* The `args` of a stopped verb whose code does not mention them; TYPE_NONE if they are lost. */
BORROWED Value debugger_arguments(const Machine *machine, const Frame *frame);

#endif
