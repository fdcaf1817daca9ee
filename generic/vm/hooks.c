#include "vm/hooks.h"

/* Runs the statement that follows for each tool that listens and has the hook. */
#define FOR_LISTENERS(each, machine, hook)                                                        \
    for (const Observer *each = (machine)->observers; (each) < (machine)->observers + TOOL_COUNT; \
         (each)++)                                                                                \
        if ((each)->listens && (each)->hooks->hook != NULL)

void hooks_attach(Machine *machine, Tool tool, const Hooks *hooks, TAKEN void *state)
{
    machine->observers[tool] = (Observer){hooks, state, false};
}

void hooks_listen(Machine *machine, Tool tool, bool listens)
{
    machine->observers[tool].listens = listens;
    machine->is_observed = false;
    for (int i = 0; i < TOOL_COUNT; i++) {
        machine->is_observed |= machine->observers[i].listens;
    }
    for (const Task *task = machine->tasks; task != NULL; task = task->next) {
        for (Frame *frame = task->frame; frame != NULL; frame = frame->caller) {
            frame->watch = WATCH_UNDECIDED;
        }
    }
}

void hooks_clone_all(Machine *clone, const Machine *machine)
{
    for (int i = 0; i < TOOL_COUNT; i++) {
        const Observer *const observer = &machine->observers[i];
        void *const state = observer->hooks == NULL || observer->hooks->clone == NULL
                                ? NULL
                                : observer->hooks->clone(observer->state, clone);
        if (state != NULL) {
            hooks_attach(clone, (Tool)i, observer->hooks, state);
            hooks_listen(clone, (Tool)i, observer->listens);
        }
    }
}

void hooks_free_all(Machine *machine)
{
    machine->is_observed = false;
    for (int i = 0; i < TOOL_COUNT; i++) {
        const Observer observer = machine->observers[i];
        machine->observers[i] = (Observer){0};
        if (observer.hooks != NULL && observer.hooks->free != NULL) {
            observer.hooks->free(observer.state);
        }
    }
}

void hooks_running(Task *task)
{
    FOR_LISTENERS(observer, task->machine, running)
    {
        observer->hooks->running(observer->state, task);
    }
}

void hooks_halted(Task *task, Flow flow)
{
    FOR_LISTENERS(observer, task->machine, halted)
    {
        observer->hooks->halted(observer->state, task, flow);
    }
}

void hooks_entered(Task *task, Value args)
{
    FOR_LISTENERS(observer, task->machine, entered)
    {
        observer->hooks->entered(observer->state, task, args);
    }
}

void hooks_leaving(Task *task)
{
    FOR_LISTENERS(observer, task->machine, leaving)
    {
        observer->hooks->leaving(observer->state, task);
    }
}

Watch hooks_choose_watch(Task *task)
{
    Frame *const frame = task->frame;
    frame->counters = NULL;
    FOR_LISTENERS(observer, task->machine, counters)
    {
        frame->counters = observer->hooks->counters(observer->state, frame);
    }
    frame->watch = frame->counters == NULL ? WATCH_NOTHING : WATCH_COUNT;
    FOR_LISTENERS(observer, task->machine, statement)
    {
        frame->watch = WATCH_TELL;
    }
    return (Watch)frame->watch;
}

Flow hooks_statement(Task *task)
{
    Flow flow = FLOW_RUN;
    FOR_LISTENERS(observer, task->machine, statement)
    {
        flow = flow == FLOW_RUN ? observer->hooks->statement(observer->state, task) : flow;
    }
    /* The tools may have changed meanwhile, and the counters with them. */
    const Frame *const frame = task->frame;
    if (flow == FLOW_RUN && hooks_watch(task) != WATCH_NOTHING && frame->counters != NULL) {
        frame->counters[frame->at - frame->program->code.items]++;
    }
    return flow;
}

Flow hooks_uncaught(Task *task, Value report)
{
    Flow flow = FLOW_RUN;
    FOR_LISTENERS(observer, task->machine, uncaught)
    {
        flow = flow == FLOW_RUN ? observer->hooks->uncaught(observer->state, task, report) : flow;
    }
    return flow;
}
