/* Forked tasks, to and from the form that a database keeps them in (database/archive.h). */
#ifndef MOO_SAVED_TASKS_H
#define MOO_SAVED_TASKS_H

#include "server/server.h"

/* Keeps new tasks from taking the ids of those that a world has just loaded. */
void saved_tasks_reserve_ids(Machine *machine);

/* Boots as a server does: queues the saved tasks, and tells the database. It does so only once. */
void saved_tasks_start(Machine *machine);

/* A task that has not started, as a list of ForkField. */
Value saved_tasks_record(Meter *meter, const Task *task, int format);

/* The line that a waiting task will go on at. */
int64_t saved_tasks_line_of(const Task *task);

#endif
