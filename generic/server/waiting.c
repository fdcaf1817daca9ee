#include "server/waiting.h"

#include "server/connection.h"
#include "server/scheduler.h"
#include "server/server_options.h"
#include "value/list.h"
#include "world/property.h"

#include <math.h>

enum {
    MOST_TASKS = 100000
};

bool waiting_parse_delay(Meter *meter, Value delay, double *seconds)
{
    static const Type numbers[] = {TYPE_INT, TYPE_FLOAT, TYPE_NONE};
    if (delay.type != TYPE_INT && delay.type != TYPE_FLOAT) {
        return REFUSE_MISMATCH(meter, numbers, delay, "a delay cannot be %t", delay);
    }
    *seconds = delay.type == TYPE_INT ? (double)delay.integer : delay.real;
    return *seconds >= 0.0 || REFUSE(meter, E_INVARG, "the delay %v is negative", delay);
}

static bool may_queue(Task *task)
{
    Machine *const machine = task->machine;
    const ObjectId programmer = task->frame->programmer;
    const Value own = property_peek(machine->world, programmer, "queued_task_limit");
    const int64_t limit = own.type == TYPE_INT && own.integer >= 0
                              ? own.integer
                              : server_options_int(machine, "queued_task_limit", 0, MOST_TASKS);
    const Tcl_Size total = machine->queue.heap.count;
    if (total >= MOST_TASKS) {
        return REFUSE(&task->meter, E_QUOTA, "at most %v tasks may wait in a world",
                      value_int(MOST_TASKS));
    }
    int64_t count = 0;
    for (Tcl_Size i = 0; total >= limit && i < total; i++) {
        count += machine->queue.heap.items[i]->frame->programmer == programmer;
    }
    /* Spending may run the host's limit handler, which may destroy the world. */
    return meter_charge(&task->meter, sizeof(Task)) &&
           meter_spend(&task->meter, total >= limit ? total : 0) &&
           (!machine->is_closed ||
            REFUSE(&task->meter, E_INTRPT, "the world has been destroyed")) &&
           (count < limit || REFUSE(&task->meter, E_QUOTA,
                                    "%v may have at most %v waiting tasks (queued_task_limit)",
                                    value_obj(programmer), value_int(limit)));
}

static void enqueue(Task *task, TaskState state, double wake)
{
    task->state = state;
    queue_add(&task->machine->queue, task, wake);
    scheduler_arm(task->machine);
}

void waiting_add_fork(TAKEN Task *task, double wake)
{
    enqueue(task, TASK_FORKED, wake);
}

static Task *new_fork(Task *parent, const Instruction *at)
{
    Frame *const frame = parent->frame;
    Task *const child = task_new(parent->machine);
    const Register variable = frame->program->forks.items[at->c].variable;
    if (variable != NO_REGISTER) {
        value_store(frame_register(frame, variable), value_int(child->id));
    }
    Value words[PREDEFINED_IOBJSTR - PREDEFINED_ARGSTR + 1];
    for (int i = 0; i < COUNT_OF(words); i++) {
        words[i] = frame_initial_value(parent, frame, (Predefined)(PREDEFINED_ARGSTR + i));
    }
    child->command = list_of(COUNT_OF(words), words);
    child->caller = frame_initial_value(parent, frame, PREDEFINED_CALLER);
    frame_land(frame_push_copy(child, frame),
               (Landing){(Tcl_Size)(at + 1 - frame->program->code.items), frame->mark});
    meter_note(&parent->meter, sizeof(Frame) + (size_t)frame->capacity);
    return child;
}

Flow waiting_fork(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    double seconds = 0.0;
    const bool may_fork =
        waiting_parse_delay(&task->meter, *frame_register(frame, at->b), &seconds) &&
        may_queue(task);
    frame_use_up(frame, at->b);
    if (!may_fork) {
        return FLOW_FAULT;
    }
    waiting_add_fork(new_fork(task, at), machine_now(task->machine) + seconds);
    frame->at += at->a;
    frame->mark -= instruction_extra(at);
    return FLOW_RUN;
}

Value waiting_suspend(Task *task, double seconds)
{
    if (!may_queue(task)) {
        return VALUE_FAILED;
    }
    task->outcome = value_int(0);
    enqueue(task, TASK_SUSPENDED, machine_now(task->machine) + seconds);
    return VALUE_PENDING;
}

Value waiting_read(Task *task, Connection *connection)
{
    connection_retain(connection);
    const Value result = waiting_suspend(task, HUGE_VAL);
    if (!value_failed(result) && connection->state == CONNECTION_OPEN) {
        connection->reader = task;
        task->reading = connection;
        scheduler_arm(task->machine);
    } else if (!value_failed(result)) {
        waiting_resume(task, value_err(E_INVARG));
    }
    connection_release(connection);
    return result;
}

void waiting_leave(Task *task)
{
    queue_remove(&task->machine->queue, task);
    if (task->reading != NULL) {
        task->reading->reader = NULL;
        task->reading = NULL;
    }
}

void waiting_resume(Task *task, TAKEN Value result)
{
    waiting_leave(task);
    value_store(&task->outcome, result);
    enqueue(task, TASK_SUSPENDED, machine_now(task->machine));
}

void waiting_kill(Task *task)
{
    waiting_leave(task);
    waiting_retire(task, FLOW_KILLED);
}

void waiting_retire(TAKEN Task *task, Flow flow)
{
    task->state = TASK_ENDED;
    if (task->waiter == NULL) {
        task_free(task);
    } else {
        task->waiter(task, flow);
    }
}
