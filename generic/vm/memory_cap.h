/*
 * A world's `-memory`. Values are shared with Tcl and with clones, so no running total could be
 * right. Instead the world is measured whenever enough has been allocated that it might be full.
 *
 * A full world must still be able to make room. So a task there may hold some values of its own,
 * and what is checked instead is each thing that would outlast it.
 */
#ifndef MOO_MEMORY_CAP_H
#define MOO_MEMORY_CAP_H

#include "vm/task.h"

/* Takes in what the task has allocated; false, with a fault, if it must stop. */
bool memory_cap_check(Task *task);

/* The same, before it forks or waits: a task that has stopped running does not poll. */
bool memory_cap_may_queue(Task *task);

/* Takes in the result of a built-in function, which may have made small values without a meter. */
static ALWAYS_INLINE void memory_cap_note_result(Task *task, Value result)
{
    if (value_is_counted(result) && UNLIKELY(task->machine->settings.memory > 0)) {
        meter_note(&task->meter, (size_t)footprint_of_unshared(result));
    }
}

/* Whether there is room for something that no task makes. */
bool memory_cap_has_room(Machine *machine, int64_t bytes);

static ALWAYS_INLINE bool memory_cap_is_reached(const Task *task)
{
    return UNLIKELY(task->machine->fullness.is_full);
}

/* The rest are asked only when the cap is reached. False comes with a fault, and stops the task. */

bool memory_cap_may_keep(Task *task, int64_t bytes);
bool memory_cap_may_store(Task *task, Value old, Value value);
bool memory_cap_may_call(const Call *call, const char *name);
bool memory_cap_may_compile(Task *task);

/* `pending` is the output that the connection has already. */
bool memory_cap_may_print(Task *task, int64_t pending, int64_t bytes);

#endif
