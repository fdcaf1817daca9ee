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
    Frame *frame, *bottom;
    int depth;
    /* The ticks left are `fuel`, which the loop counts down between polls, plus `reserve`. */
    int64_t fuel, reserve;
    Budget budget;
    double deadline;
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

/* Runs the top frame until the task ends. */
Flow task_run(Task *task);

#endif
