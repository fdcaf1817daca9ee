#include "inspect/debugger.h"

#include "server/scheduler.h"
#include "value/list.h"
#include "value/platform.h"
#include "vm/hooks.h"

typedef enum {
    ANSWER_ABORT,
    ANSWER_CONTINUE,
    ANSWER_FINISH,
    ANSWER_NEXT,
    ANSWER_STEP
} Answer;

enum {
    ANY_DEPTH = INT_MAX
};

/* A task that is to stop at its next statement at no more than this depth. */
typedef struct {
    const Task *task;
    int depth;
} Step;

typedef struct {
    Breakpoints breakpoints;
    ARRAY(Step) steps;
    Tcl_HashTable arguments; /* by frame, the List that the frame has no register for */
    Value error;             /* borrowed */
} Debugger;

static Debugger *new_debugger(void)
{
    Debugger *const debugger = memory_new(sizeof *debugger);
    Tcl_InitHashTable(&debugger->arguments, TCL_ONE_WORD_KEYS);
    debugger->error = VALUE_NONE;
    return debugger;
}

static BORROWED Value arguments_in(Tcl_HashEntry *entry)
{
    return entry == NULL ? VALUE_NONE : (Value){.list = Tcl_GetHashValue(entry), .type = TYPE_LIST};
}

static void forget_arguments(Tcl_HashEntry *entry)
{
    value_release(arguments_in(entry));
    Tcl_DeleteHashEntry(entry);
}

/* While it does not listen, it cannot know when a task or a frame goes. */
static void forget_tasks(Debugger *debugger)
{
    Tcl_HashSearch search;
    for (Tcl_HashEntry *entry = Tcl_FirstHashEntry(&debugger->arguments, &search); entry != NULL;
         entry = Tcl_NextHashEntry(&search)) {
        forget_arguments(entry);
    }
    debugger->steps.count = 0;
}

static void free_debugger(TAKEN void *state)
{
    Debugger *const debugger = state;
    forget_tasks(debugger);
    Tcl_DeleteHashTable(&debugger->arguments);
    breakpoints_free(&debugger->breakpoints);
    free(debugger->steps.items);
    free(debugger);
}

static void *clone_debugger(void *state, Machine *clone)
{
    const Debugger *const original = state;
    Debugger *const debugger = new_debugger();
    (void)clone;
    for (Tcl_Size i = 0; i < original->breakpoints.count; i++) {
        breakpoints_add(&debugger->breakpoints, original->breakpoints.items[i]);
    }
    return debugger;
}

static Step *step_of(const Debugger *debugger, const Task *task)
{
    for (Tcl_Size i = 0; i < debugger->steps.count; i++) {
        if (debugger->steps.items[i].task == task) {
            return &debugger->steps.items[i];
        }
    }
    return NULL;
}

static void cancel_step(Debugger *debugger, const Task *task)
{
    Step *const step = step_of(debugger, task);
    if (step != NULL) {
        *step = debugger->steps.items[--debugger->steps.count];
    }
}

/* False, with an error in the interpreter, if the command fails or gives no known answer. */
static bool ask(Machine *machine, const char *reason, Answer *answer)
{
    static const char *const names[] = {"abort", "continue", "finish", "next", "step", NULL};
    Tcl_Interp *const interp = machine->runtime->interp;
    Tcl_Obj *const word = Tcl_NewStringObj(reason, -1);
    Tcl_InterpState state = Tcl_SaveInterpState(interp, TCL_OK);
    const int status = machine_call_back(machine, machine->settings.debugger, 1, &word);
    const Value result = text_from_obj(Tcl_GetObjResult(interp));
    int index = 0;
    const bool is_answered =
        status != TCL_ERROR && Tcl_GetIndexFromObj(interp, result.text, names, "-debugger result",
                                                   TCL_EXACT, &index) == TCL_OK;
    value_release(result);
    if (is_answered) {
        Tcl_RestoreInterpState(interp, state);
    } else {
        Tcl_DiscardInterpState(state);
    }
    *answer = (Answer)index;
    return is_answered;
}

static void excuse_time(Machine *machine, double seconds)
{
    machine->stopped_seconds += seconds;
    for (Task *task = machine->tasks; task != NULL; task = task->next) {
        task->deadline += seconds;
    }
}

static void plan_step(Debugger *debugger, const Task *task, Answer answer)
{
    cancel_step(debugger, task);
    if (answer >= ANSWER_FINISH) {
        const Step step = {task, answer == ANSWER_STEP   ? ANY_DEPTH
                                 : answer == ANSWER_NEXT ? task->depth
                                                         : task->depth - 1};
        ARRAY_PUSH(debugger->steps, step);
    }
}

static Flow stop(Debugger *debugger, Task *task, const char *reason, Value error)
{
    Machine *const machine = task->machine;
    const double began = platform_steady_seconds();
    Answer answer = ANSWER_CONTINUE;
    debugger->error = error;
    machine->stopped = task;
    machine->kills_stopped = false;
    const bool is_answered = ask(machine, reason, &answer);
    machine->stopped = NULL;
    debugger->error = VALUE_NONE;
    excuse_time(machine, platform_steady_seconds() - began);
    scheduler_arm(machine);
    if (!is_answered) {
        (void)HALT(&task->meter, LIMIT_HOST, "Task stopped by its host");
        return FLOW_FAULT;
    }
    if (answer == ANSWER_ABORT || machine->kills_stopped || machine->server->is_closed) {
        return FLOW_KILLED;
    }
    plan_step(debugger, task, answer);
    debugger_update(machine);
    return FLOW_RUN;
}

/* What the command itself evaluates does not stop. */
static bool may_stop(const Machine *machine)
{
    return machine->stopped == NULL && !machine->server->is_closed;
}

static Flow on_statement(void *state, Task *task)
{
    Debugger *const debugger = state;
    if (!may_stop(task->machine)) {
        return FLOW_RUN;
    }
    if (breakpoints_are_hit(&debugger->breakpoints, task->machine->world, task->frame)) {
        return stop(debugger, task, "breakpoint", VALUE_NONE);
    }
    const Step *const step = step_of(debugger, task);
    return step != NULL && task->depth <= step->depth ? stop(debugger, task, "step", VALUE_NONE)
                                                      : FLOW_RUN;
}

static Flow on_uncaught(void *state, Task *task, Value report)
{
    return may_stop(task->machine) ? stop(state, task, "error", report) : FLOW_RUN;
}

static void on_entered(void *state, Task *task, Value args)
{
    Debugger *const debugger = state;
    if (task->frame->program->predefined[PREDEFINED_ARGS] == NO_REGISTER &&
        task->frame->definition != NULL) {
        int is_new = 0;
        Tcl_SetHashValue(Tcl_CreateHashEntry(&debugger->arguments, task->frame, &is_new),
                         value_retain(args).list);
    }
}

static void on_leaving(void *state, Task *task)
{
    Debugger *const debugger = state;
    Tcl_HashEntry *const entry = Tcl_FindHashEntry(&debugger->arguments, task->frame);
    Step *const step = step_of(debugger, task);
    if (entry != NULL) {
        forget_arguments(entry);
    }
    if (step != NULL && task->frame->caller == NULL) {
        cancel_step(debugger, task);
        debugger_update(task->machine);
    } else if (step != NULL && step->depth == task->depth) {
        /* The caller's next call is as deep as this one, and is to be stepped over. */
        step->depth--;
    }
}

#define COMMON_HOOKS                                                       \
    .entered = on_entered, .leaving = on_leaving, .uncaught = on_uncaught, \
    .clone = clone_debugger, .free = free_debugger

/* With nothing to stop at, statements run at full speed. */
static const Hooks hooks_for_errors = {COMMON_HOOKS};
static const Hooks hooks_for_statements = {COMMON_HOOKS, .statement = on_statement};

static Debugger *debugger_of(Machine *machine)
{
    if (hooks_state(machine, TOOL_DEBUGGER) == NULL) {
        hooks_attach(machine, TOOL_DEBUGGER, &hooks_for_errors, new_debugger());
    }
    return hooks_state(machine, TOOL_DEBUGGER);
}

Breakpoints *debugger_breakpoints(Machine *machine)
{
    return &debugger_of(machine)->breakpoints;
}

void debugger_update(Machine *machine)
{
    Debugger *const debugger = debugger_of(machine);
    const bool listens = machine->settings.debugger != NULL;
    if (!listens) {
        forget_tasks(debugger);
    }
    const Hooks *const hooks = debugger->breakpoints.count + debugger->steps.count > 0
                                   ? &hooks_for_statements
                                   : &hooks_for_errors;
    const Observer *const observer = &machine->observers[TOOL_DEBUGGER];
    if (observer->hooks != hooks || observer->listens != listens) {
        hooks_attach(machine, TOOL_DEBUGGER, hooks, debugger);
        hooks_listen(machine, TOOL_DEBUGGER, listens);
    }
}

BORROWED Value debugger_error(const Machine *machine)
{
    return ((const Debugger *)hooks_state(machine, TOOL_DEBUGGER))->error;
}

BORROWED Value debugger_arguments(const Machine *machine, const Frame *frame)
{
    Debugger *const debugger = hooks_state(machine, TOOL_DEBUGGER);
    return arguments_in(Tcl_FindHashEntry(&debugger->arguments, frame));
}
