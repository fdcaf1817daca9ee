/* The running side of a world: its limits and what it keeps between tasks. */
#ifndef MOO_MACHINE_H
#define MOO_MACHINE_H

#include "vm/runtime.h"

/* Zero is no limit. */
typedef struct {
    int64_t ticks;
    double seconds;
} Budget;

typedef struct {
    Tcl_Size references;
    Runtime *runtime;
    Budget budget;
    SizeLimits sizes;
    Value kept;  /* a map of the variables of `-keep` */
    Task *spare; /* a finished task, whose memory the next one uses */
} Machine;

Machine *machine_new(Runtime *runtime);
void machine_release(TAKEN Machine *machine);

static inline Machine *machine_retain(Machine *machine)
{
    machine->references++;
    return machine;
}

#endif
