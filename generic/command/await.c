#include "command/await.h"

#include "server/scheduler.h"
#include "server/waiting.h"
#include "value/platform.h"
#include "value/text.h"

#include <math.h>

static const double RETRY_SECONDS = 0.01;

typedef struct {
    Task *task;
    Flow flow; /* FLOW_SUSPENDED until the task ends */
    AfterTask *after;
    void *data;
    Tcl_Command coroutine; /* that is yielding, or NULL; it may be renamed meanwhile */
    Tcl_TimerToken alarm;  /* ends the yield, or wakes the event loop */
} Wait;

static Tcl_Interp *interp_of(const Wait *wait)
{
    return wait->task->machine->runtime->interp;
}

static void on_alarm(void *data)
{
    Wait *const wait = data;
    Tcl_Interp *const interp = interp_of(wait);
    wait->alarm = NULL;
    if (wait->coroutine == NULL || Tcl_InterpDeleted(interp)) {
        return;
    }
    Tcl_Preserve(interp);
    Tcl_Obj *command = Tcl_NewObj();
    Tcl_IncrRefCount(command);
    Tcl_GetCommandFullName(interp, wait->coroutine, command);
    const int status = Tcl_EvalObjv(interp, 1, &command, TCL_EVAL_GLOBAL);
    if (status != TCL_OK) {
        Tcl_BackgroundException(interp, status);
    }
    Tcl_DecrRefCount(command);
    Tcl_Release(interp);
}

static void set_alarm(Wait *wait, double seconds)
{
    Tcl_DeleteTimerHandler(wait->alarm);
    wait->alarm = Tcl_CreateTimerHandler((int)fmin(ceil(fmax(seconds, 0.0) * 1000.0), INT_MAX),
                                         on_alarm, wait);
}

static void on_task_end(Task *task, Flow flow)
{
    Wait *const wait = task->waiting->wait;
    wait->flow = flow;
    set_alarm(wait, 0.0);
}

static bool is_over(Wait *wait)
{
    const Task *const task = wait->task;
    /* Its deadline will move by however long the debugger takes. */
    if (wait->flow == FLOW_SUSPENDED && task->machine->stopped != NULL) {
        set_alarm(wait, RETRY_SECONDS);
        return false;
    }
    if (wait->flow != FLOW_SUSPENDED || task_is_overdue(task)) {
        return true;
    }
    if (wait->alarm == NULL && task->budget.seconds > 0.0) {
        set_alarm(wait, task->deadline - platform_steady_seconds());
    }
    return false;
}

/* The task may be running, further up the C stack: then it is left to end by itself. */
static int finish(Wait *wait, int status)
{
    Task *const task = wait->task;
    const Wait done = *wait;
    Tcl_DeleteTimerHandler(wait->alarm);
    free(wait);
    task->waiting->waiter = NULL;
    if (task->state == TASK_RUNNING) {
        return done.after(NULL, FLOW_FAULT, done.data);
    }
    if (done.flow != FLOW_SUSPENDED) {
        return done.after(task, status == TCL_OK ? done.flow : FLOW_FAULT, done.data);
    }
    waiting_leave(task);
    scheduler_arm(task->machine);
    if (status == TCL_OK) {
        if (task_is_in_time(task)) {
            RAISE(&task->meter, E_INTRPT,
                  "the task waits for something that nothing in the world will do");
        }
        fault_to_interp(&task->meter, task->machine->runtime->interp);
    }
    return done.after(task, FLOW_FAULT, done.data);
}

static int serve_events(Wait *wait)
{
    bool allowed = true;
    wait->coroutine = NULL;
    while (allowed && !is_over(wait)) {
        Tcl_DoOneEvent(TCL_ALL_EVENTS);
        allowed = machine_host_allows(wait->task->machine);
    }
    return finish(wait, allowed ? TCL_OK : TCL_ERROR);
}

static int yield(Wait *wait);

static bool is_refused_yield(Tcl_Interp *interp)
{
    return strcmp(Tcl_GetStringResult(interp), "cannot yield: C stack busy") == 0;
}

static int after_yield(void *data[], Tcl_Interp *interp, int status)
{
    Wait *const wait = data[0];
    if (status == TCL_ERROR && is_refused_yield(interp)) {
        Tcl_ResetResult(interp);
        return serve_events(wait);
    }
    if (status == TCL_OK && wait->task->state == TASK_RUNNING) {
        /* It may suspend again after its time is up. */
        if (wait->task->budget.seconds > 0.0) {
            set_alarm(wait, fmax(wait->task->deadline - platform_steady_seconds(), RETRY_SECONDS));
        }
        return yield(wait);
    }
    return status != TCL_OK || is_over(wait) ? finish(wait, status) : yield(wait);
}

static int yield(Wait *wait)
{
    Tcl_NRAddCallback(interp_of(wait), after_yield, wait, NULL, NULL, NULL);
    return Tcl_NREvalObj(interp_of(wait), Tcl_NewStringObj("::yield", -1), 0);
}

int await_task(TAKEN Task *task, AfterTask *after, void *data)
{
    Machine *const machine = task->machine;
    Tcl_Interp *const interp = machine->runtime->interp;
    Wait *const wait = memory_new(sizeof *wait);
    *wait = (Wait){.task = task, .flow = FLOW_SUSPENDED, .after = after, .data = data};
    task->waiting->waiter = on_task_end;
    task->waiting->wait = wait;
    if (scheduler_settle(machine) != TCL_OK) {
        return finish(wait, TCL_ERROR);
    }
    if (machine->settings.is_virtual) {
        return finish(wait, scheduler_await(task));
    }
    if (Tcl_EvalEx(interp, "::info coroutine", -1, 0) != TCL_OK) {
        return finish(wait, TCL_ERROR);
    }
    if (is_over(wait) || text_size(Tcl_GetObjResult(interp)) == 0) {
        return serve_events(wait);
    }
    wait->coroutine = Tcl_GetCommandFromObj(interp, Tcl_GetObjResult(interp));
    return yield(wait);
}
