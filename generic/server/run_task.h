/* Running tasks as a server does: under its limits, telling the player if they fail. */
#ifndef MOO_RUN_TASK_H
#define MOO_RUN_TASK_H

#include "server/server.h"

/* The verb that a new task begins in. */
typedef struct {
    FoundVerb found;
    ObjectId receiver, player, caller;
    Value name;
    Value args, command; /* see Task for `command` */
    int64_t id;          /* 0 for a new one */
} Opening;

/*
 * These run a foreground task until it ends or waits. They give its result; TYPE_PENDING if it
 * waits; VALUE_FAILED if it was aborted; and TYPE_NONE if there is no such verb.
 */
Value run_task_new(Machine *machine, const Opening *opening);

/* Calls a verb of #0. `argstr` may be TYPE_NONE. */
Value run_task_call_system(Machine *machine, ObjectId player, const char *name, TAKEN Value args,
                           Value argstr, int64_t id);

/* The same with no `argstr`, for a call whose result is of no interest. */
void run_task_tell_system(Machine *machine, ObjectId player, const char *name, TAKEN Value args);

/* Calls the `recycle` verb of a waif or an anonymous object, if it has one, and disposes of it. */
void run_task_finalize(Machine *machine, TAKEN Value member);

/* Takes a task from the queue and runs it until it ends or waits again. */
void run_task_continue(Task *task);

#endif
