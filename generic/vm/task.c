#include "vm/task.h"

#include "value/platform.h"
#include "vm/memory_cap.h"

#include <math.h>

enum {
    TICKS_BETWEEN_POLLS = 20000
};

/* Far enough from the greatest integer that code can add to ticks_left(). */
static const int64_t ENDLESS_TICKS = INT64_C(1) << 60;

int64_t task_seconds_left(const Task *task)
{
    const double left =
        task->budget.seconds == 0.0 ? INT32_MAX : task->deadline - platform_steady_seconds();
    return (int64_t)ceil(fmax(0.0, fmin(left, INT32_MAX)));
}

bool task_is_overdue(const Task *task)
{
    return task->budget.seconds > 0.0 && platform_steady_seconds() >= task->deadline;
}

bool task_is_in_time(Task *task)
{
    return task->meter.fault.limit != LIMIT_NONE || !task_is_overdue(task) ||
           HALT(&task->meter, LIMIT_SECONDS, "Task ran out of seconds: the limit is %v",
                value_float(task->budget.seconds));
}

static bool poll_task(Meter *meter)
{
    Task *const task = (Task *)meter;
    task->machine->effort += TICKS_BETWEEN_POLLS;
    return task_is_in_time(task) && memory_cap_check(task) &&
           (machine_host_allows(task->machine) ||
            HALT(meter, LIMIT_HOST, "Task stopped by its host"));
}

void task_take_sizes(Task *task)
{
    SizeLimits *const sizes = &task->meter.sizes;
    *sizes = task->machine->sizes;
    if (!task->is_hosts && sizes->list_weight == ANY_WEIGHT) {
        sizes->list_weight = DEFAULT_VALUE_BYTES;
    }
    if (!task->is_hosts && sizes->map_weight == ANY_WEIGHT) {
        sizes->map_weight = DEFAULT_VALUE_BYTES;
    }
}

Task *task_new(Machine *machine)
{
    Task *task = machine->spare;
    machine->spare = NULL;
    if (task == NULL) {
        task = memory_new(sizeof *task);
        meter_init(&task->meter, &machine->runtime->commons);
        task->meter.poll = poll_task;
    }
    if (machine->settings.memory > 0
            ? machine->headroom < task->meter.credit * (int64_t)sizeof(Value)
            : machine->fullness.is_full) {
        task->meter.credit = 0;
    }
    task->machine = machine_retain(machine);
    task->drawn = 0;
    task->is_hosts = false;
    task_take_sizes(task);
    task->next = machine->tasks;
    task->link = &machine->tasks;
    if (task->next != NULL) {
        task->next->link = &task->next;
    }
    machine->tasks = task;
    task->id = machine_new_task_id(machine);
    task->state = TASK_RUNNING;
    task->waiting = NULL;
    task->caller = value_obj(NOTHING);
    task->command = task->local = VALUE_NONE;
    task->stopped_by = LIMIT_NONE;
    task->outcome = VALUE_NONE;
    task->budget = (Budget){0};
    return task;
}

void task_free_spare(Task *task)
{
    while (task != NULL && task->bottom != NULL) {
        Frame *const frame = task->bottom;
        task->bottom = frame->deeper;
        free(frame);
    }
    free(task);
}

void task_free(Task *task)
{
    Machine *const machine = task->machine;
    while (task->frame != NULL) {
        frame_pop(task);
    }
    *task->link = task->next;
    if (task->next != NULL) {
        task->next->link = task->link;
    }
    machine->headroom -= task->meter.allocated - task->counted;
    task->counted = task->meter.allocated;
    value_release(task->caller);
    value_release(task->command);
    value_release(task->local);
    free(task->waiting);
    value_release(task->outcome);
    fault_clear(&task->meter.fault);
    task_free_spare(machine->spare);
    machine->spare = task;
    machine_release(machine);
}

static void draw_fuel(Task *task)
{
    const int64_t left = task_ticks_left(task);
    task->fuel = left < TICKS_BETWEEN_POLLS ? left : TICKS_BETWEEN_POLLS;
    task->reserve = left - task->fuel;
}

void task_grant(Task *task, Budget budget)
{
    task->budget = budget;
    task->has_read_zone = false;
    task->fuel = 0;
    task->reserve = budget.ticks > 0 && budget.ticks < ENDLESS_TICKS ? budget.ticks : ENDLESS_TICKS;
    draw_fuel(task);
    if (budget.seconds > 0.0) {
        task->deadline = platform_steady_seconds() + budget.seconds;
    }
}

bool task_refuel(Task *task)
{
    draw_fuel(task);
    if (task->fuel <= 0) {
        return HALT(&task->meter, LIMIT_TICKS, "Task ran out of ticks: the limit is %v",
                    value_int(task->budget.ticks));
    }
    return meter_poll(&task->meter);
}
