/*
 * How tools watch a world's tasks run. While none listens, the loop dispatches as if there were
 * none. A tool may start to listen at any time, so it may hear a frame leave that it never heard
 * enter: it should read the stack from the task, and not count on pairs.
 */
#ifndef MOO_HOOKS_H
#define MOO_HOOKS_H

#include "vm/task.h"

/*
 * Any may be NULL. `state` is the tool's own. The frame in question is `task->frame`, and
 * task_ticks_left() is exact between `running` and `halted`. Only `statement` and `uncaught` may
 * run Tcl code.
 */
struct Hooks {
    /* The task starts or resumes. A host's function may run another task inside it. */
    void (*running)(void *state, Task *task);
    /* It has ended or suspended, with whatever frames it has left. */
    void (*halted)(void *state, Task *task, Flow flow);
    /* A verb or evaluated code is called. For a task's first frame this comes before `running`, and
     * for a fork's not at all. Its variables are not yet set. */
    void (*entered)(void *state, Task *task, Value args);
    /* The frame is about to go, by a return or an error, or after `halted` with its task. */
    void (*leaving)(void *state, Task *task);

    /*
     * Where the loop itself is to count the frame's statements, or NULL: a counter for each
     * instruction of its program, of which those for instruction_begins_statement() are used. They
     * must last as long as the frame, or until the next hooks_listen(). One tool may have this.
     */
    int64_t *(*counters)(void *state, const Frame *frame);

    /* These give FLOW_RUN to go on, FLOW_KILLED, or FLOW_FAULT with a limit in the meter. */
    Flow (*statement)(void *state, Task *task); /* the one at the frame's `at` is about to run */
    Flow (*uncaught)(void *state, Task *task, Value report); /* before unwinding; see report.h */

    /* The state for a clone, which listens if its original does. NULL leaves the tool out. */
    void *(*clone)(void *state, Machine *clone);
    void (*free)(TAKEN void *state);
};

/* Gives the machine a tool, or its tool other hooks. It does not listen until told to. */
void hooks_attach(Machine *machine, Tool tool, const Hooks *hooks, TAKEN void *state);
void hooks_listen(Machine *machine, Tool tool, bool listens);

/* NULL if the tool was never attached. */
static inline void *hooks_state(const Machine *machine, Tool tool)
{
    return machine->observers[tool].state;
}

/* The rest is for the VM, which calls the last six only if the machine `is_observed`. */
void hooks_clone_all(Machine *clone, const Machine *machine);
void hooks_free_all(Machine *machine);

void hooks_running(Task *task);
void hooks_halted(Task *task, Flow flow);
void hooks_entered(Task *task, Value args);
void hooks_leaving(Task *task);
Flow hooks_statement(Task *task);
Flow hooks_uncaught(Task *task, Value report);

Watch hooks_choose_watch(Task *task);

/* What the loop must do at each statement of the top frame. */
static inline Watch hooks_watch(Task *task)
{
    return task->frame->watch != WATCH_UNDECIDED ? (Watch)task->frame->watch
                                                 : hooks_choose_watch(task);
}

#endif
