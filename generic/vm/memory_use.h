/* What a world and its parts take in memory, with whatever is shared counted once. */
#ifndef MOO_MEMORY_USE_H
#define MOO_MEMORY_USE_H

#include "vm/task.h"

typedef struct {
    int64_t kept;      /* all that will outlast the running task */
    int64_t variables; /* the part of that which only the variables of `-keep` hold */
    int64_t own;       /* what only the running task holds */
} MemoryUse;

/* `running` may be NULL. */
MemoryUse memory_use_measure(const Machine *machine, const Task *running);

/* The bytes of the world's objects, verbs, tasks, connections and values. */
int64_t memory_use_of_world(const Machine *machine);

/* The same for one object. */
int64_t memory_use_of_object(const Object *object);

/* The bytes of a task's frames, without their values. */
int64_t memory_use_of_task(const Task *task);

#endif
