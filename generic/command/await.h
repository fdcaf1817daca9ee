/* How `eval` waits for a task that has suspended. */
#ifndef MOO_AWAIT_H
#define MOO_AWAIT_H

#include "vm/task.h"

/* Finishes the command with the task, which it must free. `data` is what await_task was given. */
typedef int AfterTask(TAKEN Task *task, Flow flow, void *data);

/*
 * Lets other tasks run until this one has ended, then calls `after`, perhaps through Tcl's
 * non-recursive engine. If the wait itself fails the flow is FLOW_FAULT, with the error in the
 * interpreter, and the task may be NULL.
 */
int await_task(TAKEN Task *task, AfterTask *after, void *data);

#endif
