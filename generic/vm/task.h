/* A stack of frames, and the budget that it runs under. */
#ifndef MOO_TASK_H
#define MOO_TASK_H

#include "vm/frame.h"
#include "vm/machine.h"

/* What the interpreter loop is to do next. */
typedef enum {
    FLOW_RUN,       /* go on at the top frame's `at` */
    FLOW_FAULT,     /* the top frame's `at` failed, and the meter says why */
    FLOW_RETURNED,  /* the outcome is the result; the bottom frame is left for its variables */
    FLOW_ABORTED,   /* the outcome is a report: see report.h */
    FLOW_SUSPENDED, /* it waits, and the server will go on with it */
    FLOW_KILLED
} Flow;

typedef enum {
    TASK_RUNNING,
    TASK_FORKED,    /* waiting, and not yet started */
    TASK_SUSPENDED, /* waiting; its outcome is what its suspend() or read() will give */
    TASK_ENDED
} TaskState;

typedef struct Waiting Waiting;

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
    int64_t counted; /* how much of the meter's `allocated` memory_cap_check() has taken in */
    int64_t drawn;   /* bytes that it has taken from the reserve of a full world */
    Value caller;    /* the bottom frame's `caller` */
    Value command;   /* its `argstr` to `iobjstr` as a list, or TYPE_NONE if they are empty */
    Value local;     /* for task_local() */
    Limit stopped_by;
    Value outcome;
    bool is_hosts;      /* the host began it, and not the server */
    bool has_read_zone; /* ctime() has looked up the time zone since the last task_grant() */

    TaskState state;
    Waiting *waiting; /* the server's: NULL until it first waits, and freed with the task */
};

Task *task_new(Machine *machine);
void task_free(Task *task);
void task_free_spare(Task *task);

/*
 * Gives the task the world's limits on sizes. Where the database sets none on what a list or a map
 * holds, the server's default applies, except to the host's own tasks.
 */
void task_take_sizes(Task *task);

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

bool task_is_overdue(const Task *task);

/* False, with a fault, if it is overdue. */
bool task_is_in_time(Task *task);

/* So little work by the world can wait to be charged. */
static inline bool task_owes_little(const Task *task)
{
    return LIKELY(task->machine->world->work <= 1000);
}

/* Spends the work that the world has done since it was last asked. */
static inline bool task_charge_world(Task *task)
{
    World *const world = task->machine->world;
    const int64_t work = world->work;
    world->work = 0;
    task->meter.allocated += work * (int64_t)sizeof(PropertySlot);
    return meter_spend(&task->meter, work);
}

/* Goes on from FLOW_RUN or FLOW_FAULT until the task ends or waits. */
Flow task_run(Task *task, Flow flow);

#endif
