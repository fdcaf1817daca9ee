#include "server/waiting.h"

#include "server/connection.h"
#include "server/scheduler.h"
#include "server/server_options.h"
#include "vm/memory_cap.h"
#include "world/property.h"

#include <math.h>

enum {
    MOST_TASKS = 100000
};

bool waiting_may_queue(Task *task)
{
    Machine *const machine = task->machine;
    const ObjectId programmer = task->frame->programmer;
    const Value own = property_peek(machine->world, programmer, "queued_task_limit");
    const int64_t limit = own.type == TYPE_INT && own.integer >= 0
                              ? own.integer
                              : server_options_int(machine, "queued_task_limit", 0, MOST_TASKS);
    const Tcl_Size total = machine->server->queue.heap.count;
    if (total >= MOST_TASKS) {
        return REFUSE(&task->meter, E_QUOTA, "at most %v tasks may wait in a world",
                      value_int(MOST_TASKS));
    }
    int64_t count = 0;
    for (Tcl_Size i = 0; total >= limit && i < total; i++) {
        count += machine->server->queue.heap.items[i]->frame->programmer == programmer;
    }
    /* Spending may run the host's limit handler, which may destroy the world. */
    return meter_charge(&task->meter, sizeof(Task)) && memory_cap_may_queue(task) &&
           meter_spend(&task->meter, total >= limit ? total : 0) &&
           (!machine->server->is_closed ||
            REFUSE(&task->meter, E_INTRPT, "the world has been destroyed")) &&
           (count < limit || REFUSE(&task->meter, E_QUOTA,
                                    "%v may have at most %v waiting tasks (queued_task_limit)",
                                    value_obj(programmer), value_int(limit)));
}

static void enqueue(Task *task, TaskState state, double wake)
{
    if (task->waiting == NULL) {
        task->waiting = memory_new(sizeof *task->waiting);
        task->waiting->saved = VALUE_NONE;
    }
    task->state = state;
    queue_add(&task->machine->server->queue, task, wake);
    scheduler_arm(task->machine);
}

void waiting_add_fork(TAKEN Task *task, double wake)
{
    enqueue(task, TASK_FORKED, wake);
}

Value waiting_suspend(Task *task, double seconds)
{
    if (!waiting_may_queue(task)) {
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
        task->waiting->reading = connection;
        scheduler_arm(task->machine);
    } else if (!value_failed(result)) {
        waiting_resume(task, value_err(E_INVARG));
    }
    connection_release(connection);
    return result;
}

void waiting_leave(Task *task)
{
    queue_remove(&task->machine->server->queue, task);
    value_release(value_take(&task->waiting->saved));
    if (task->waiting->reading != NULL) {
        connection_forget_reader(task->waiting->reading);
        task->waiting->reading = NULL;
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
    if (!waiting_is_awaited(task)) {
        task_free(task);
    } else {
        task->waiting->waiter(task, flow);
    }
}
