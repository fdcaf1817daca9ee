/*
 * A world's `-memory`. Values are shared with Tcl and with clones, so no running total could be
 * right. Instead the world is measured whenever enough has been allocated that it might be full.
 */
#ifndef MOO_MEMORY_USE_H
#define MOO_MEMORY_USE_H

#include "vm/task.h"

/* The bytes of the world's objects, verbs, tasks and values, with each shared value counted once.
 */
int64_t memory_use_of_world(const Machine *machine);

/* The same for one object. */
int64_t memory_use_of_object(const Object *object);

/* The bytes of a task's frames, without their values. */
int64_t memory_use_of_task(const Task *task);

/* Takes in what the task has allocated; false, with a fault, if the world is then too large. */
bool memory_use_check(Task *task);

#endif
