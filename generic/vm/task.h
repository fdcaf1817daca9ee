/* A stack of frames, and the budget that it runs under. */
#ifndef MOO_TASK_H
#define MOO_TASK_H

#include "vm/frame.h"
#include "vm/machine.h"

/* What the interpreter loop is to do next. */
typedef enum {
    FLOW_RUN,      /* go on at the top frame's `at` */
    FLOW_FAULT,    /* the top frame's `at` failed, and the meter says why */
    FLOW_RETURNED, /* the outcome is the result; the bottom frame is left for its variables */
    FLOW_ABORTED   /* the outcome is a report: see report.h */
} Flow;

struct Task {
    Meter meter; /* first, so that its poll can find the task */
    Machine *machine;
    Task *next, **link; /* among the machine's */
    int64_t id;
    Frame *frame, *bottom;
    int depth;
    /* The ticks left are `fuel`, which the loop counts down between polls, plus `reserve`. */
    int64_t fuel, reserve;
    Budget budget;
    double deadline;
    int64_t counted; /* how much of the meter's `allocated` the census has taken in */
    Value caller;    /* the bottom frame's `caller` */
    Value command;   /* its `argstr` to `iobjstr` as a list, or TYPE_NONE if they are empty */
    Value local;     /* for task_local() */
    Limit stopped_by;
    Value outcome;
};

Task *task_new(Machine *machine);
void task_free(Task *task);
void task_free_spare(Task *task);

/* Gives the task a full store of ticks and seconds. */
void task_grant(Task *task, Budget budget);

/* Called when the fuel is gone: false, with a fault, if the task must stop. */
bool task_refuel(Task *task);

static inline int64_t task_ticks_left(const Task *task)
{
    return task->fuel + task->reserve;
}

/* Rounded up. */
int64_t task_seconds_left(const Task *task);

/* False, with a fault, if its seconds have run out. */
bool task_is_in_time(Task *task);

/* Spends the work that the world has done since it was last asked. */
static inline bool task_charge_world(Task *task)
{
    World *const world = task->machine->world;
    const int64_t work = world->work;
    world->work = 0;
    task->meter.allocated += work * (int64_t)sizeof(PropertySlot);
    return meter_spend(&task->meter, work);
}

/* Runs the top frame until the task ends. */
Flow task_run(Task *task);

#endif
