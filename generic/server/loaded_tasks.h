/*
 * The tasks of a database that are not in the queue: those that a server had suspended, and forks
 * until the world starts. They stay in the world's archive, where they can be seen and killed.
 * A frame is a list of ForkField (database/archive.h).
 */
#ifndef MOO_LOADED_TASKS_H
#define MOO_LOADED_TASKS_H

#include "database/archive.h"

typedef struct {
    ArchivePart part;
    Tcl_Size index;
    BORROWED Value record; /* good until the archive changes */
} LoadedTask;

Tcl_Size loaded_tasks_count(const World *world);

/* The innermost frame of each, in order of time. */
Value loaded_tasks_frames(const World *world);

bool loaded_tasks_find(const World *world, int64_t id, LoadedTask *task);

/* Its innermost frame. */
BORROWED Value loaded_task_frame(const LoadedTask *task);

void loaded_task_kill(World *world, const LoadedTask *task);

#endif
