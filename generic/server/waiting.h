/* How a task comes to wait, and how its wait ends. */
#ifndef MOO_WAITING_H
#define MOO_WAITING_H

#include "server/server.h"

/* False, with a fault, if the task may not add another to those that wait. */
bool waiting_may_queue(Task *task);

/* Whether an `eval` waits for the task to end. */
static inline bool waiting_is_awaited(const Task *task)
{
    return task->waiting != NULL && task->waiting->waiter != NULL;
}

/* For a built-in function to return. `seconds` may be infinity. */
Value waiting_suspend(Task *task, double seconds);

/* The same, until a connection that nobody else reads has a line, or closes. */
Value waiting_read(Task *task, Connection *connection);

/* Queues a task that has not started. It is the queue's from then on. */
void waiting_add_fork(TAKEN Task *task, double wake);

/* Makes a waiting task due now, with a result for its suspend() or read(). An error is raised. */
void waiting_resume(Task *task, TAKEN Value result);

/* Takes a task out of the queue and away from any connection that it reads. */
void waiting_leave(Task *task);

/* Ends a waiting task without running any more of it. */
void waiting_kill(Task *task);

/* Disposes of a task that has ended: frees it, or tells the `eval` that waits for it. */
void waiting_retire(TAKEN Task *task, Flow flow);

#endif
