/* Forked tasks, to and from the form that a database keeps them in (world/db_archive.h). */
#ifndef MOO_SAVED_H
#define MOO_SAVED_H

#include "vm/task.h"

/* Keeps new tasks from taking the ids of those that a world has just loaded. */
void saved_reserve_ids(Machine *machine);

/* Boots as a server does: queues the saved tasks, and tells the database. It does so only once. */
void saved_start(Machine *machine);

/* A task that has not started, as a list of ForkField. */
Value saved_from_task(Meter *meter, const Task *task, int format);

/* The line that a waiting task will go on at. */
Tcl_Size saved_line_of(const Task *task);

#endif
