/* Suspending, resuming, listing and killing tasks. */
#include "builtin/access.h"
#include "builtin/families.h"
#include "server/connection.h"
#include "server/saved_tasks.h"
#include "server/server_options.h"
#include "server/waiting.h"
#include "value/list.h"
#include "value/map.h"
#include "vm/fork.h"
#include "vm/memory_use.h"
#include "vm/report.h"

#include <math.h>

enum {
    YIELD_TICKS = 2000,
    YIELD_SECONDS = 2,
    /* The servers still list two fields that have lost their meaning. */
    LISTED_CLOCK = 0,
    LISTED_TICKS = 30000
};

static Value builtin_suspend(const Call *call)
{
    double seconds = HUGE_VAL;
    return call->count == 0 || fork_parse_delay(call->meter, call->args[0], &seconds)
               ? waiting_suspend(call->task, seconds)
               : VALUE_FAILED;
}

static Value builtin_yin(const Call *call)
{
    const int64_t ticks = call_int(call, 1, YIELD_TICKS);
    const int64_t least_seconds = call_int(call, 2, YIELD_SECONDS);
    double seconds = 0.0;
    if (call->count > 0 && !fork_parse_delay(call->meter, call->args[0], &seconds)) {
        return VALUE_FAILED;
    }
    if (call->count > 1) {
        const Budget full = server_options_limits(call->task->machine, true);
        if (ticks <= 0 || least_seconds <= 0 || ticks >= full.ticks ||
            (double)least_seconds >= full.seconds) {
            return RAISE(call->meter, E_INVARG,
                         "yin() needs positive minimums that are less than a task's limits");
        }
    }
    const bool is_low =
        task_ticks_left(call->task) < ticks || task_seconds_left(call->task) < least_seconds;
    return is_low ? waiting_suspend(call->task, seconds) : value_int(0);
}

/* The waiting task of the first argument, if it is the programmer's to control; else NULL. */
static Task *controlled_task(const Call *call, bool must_have_started)
{
    Task *const task = queue_find(&call->task->machine->server->queue, call->args[0].integer);
    if (task == NULL || (must_have_started && task->state == TASK_FORKED)) {
        RAISE(call->meter, E_INVARG,
              must_have_started ? "there is no suspended task %v" : "there is no task %v",
              call->args[0]);
        return NULL;
    }
    return access_check(call, access_acts_for(call, task->frame->programmer), call->args[0]) ? task
                                                                                             : NULL;
}

static Value builtin_resume(const Call *call)
{
    Task *const task = controlled_task(call, true);
    if (task == NULL || task->waiting->reading != NULL) {
        return task == NULL ? VALUE_FAILED
                            : RAISE(call->meter, E_INVARG, "task %v is reading", call->args[0]);
    }
    waiting_resume(task, call->count > 1 ? value_retain(call->args[1]) : value_int(0));
    return value_int(0);
}

static Value builtin_kill_task(const Call *call)
{
    if (call->args[0].integer == call->task->id) {
        call->task->state = TASK_ENDED;
        return VALUE_PENDING;
    }
    Task *const task = controlled_task(call, false);
    if (task == NULL) {
        return VALUE_FAILED;
    }
    waiting_kill(task);
    return value_int(0);
}

/*
 * Whatever spends from the meter may run the host's limit handler, which may destroy the world and
 * its tasks. So these functions copy what they need of a task before they spend anything.
 */

/* Adds what frame_variables() gave, as a map, to the list that describes the frame. */
static bool append_variables(Meter *meter, Value *entry, Value pairs)
{
    Value map = map_new();
    bool added = true;
    for (Tcl_Size i = 0; i < pairs.list->length && added; i++) {
        const List *const pair = pairs.list->items[i].list;
        added =
            pair->length < 2 || map_put(meter, &map, pair->items[0], value_retain(pair->items[1]));
    }
    added = added && list_append(meter, entry, value_retain(map));
    value_release(map);
    return added;
}

/* For each entry of a task's stack, its variables, or TYPE_NONE if it has none to show. */
static Value stack_variables(const Call *call, const Task *task)
{
    ARRAY(Value) all = {0};
    for (Frame *frame = task->frame; frame != NULL; frame = frame->caller) {
        /* The verb of another programmer, such as a wizard, keeps its secrets. */
        const Value pairs = access_acts_for(call, frame->programmer)
                                ? frame_variables(task, frame, PREDEFINED_COUNT)
                                : VALUE_NONE;
        ARRAY_PUSH(all, pairs);
        if (frame->then != NULL && frame->function != NAME_ABSENT) {
            ARRAY_PUSH(all, VALUE_NONE);
        }
    }
    const Value list = list_of(all.count, all.items);
    free(all.items);
    return list;
}

static Value builtin_task_stack(const Call *call)
{
    const Task *const task = controlled_task(call, true);
    if (task == NULL) {
        return VALUE_FAILED;
    }
    const Value stack = report_stack(task, true, task->bottom, call_flag(call, 1, false));
    const Value variables =
        call_flag(call, 2, false) ? stack_variables(call, task) : list_of(0, NULL);
    bool added = meter_spend(call->meter, stack.list->length);
    for (Tcl_Size i = 0; i < variables.list->length && added; i++) {
        const Value pairs = variables.list->items[i];
        added =
            pairs.type == TYPE_NONE || append_variables(call->meter, &stack.list->items[i], pairs);
    }
    value_release(variables);
    return value_if(added, stack);
}

static Value describe(const Call *call, const Task *task)
{
    const Frame *const frame = task->frame;
    const int64_t start = task->waiting->reading != NULL    ? -1
                          : task->waiting->wake > LAST_TIME ? INT64_MAX
                                                            : (int64_t)round(task->waiting->wake);
    Value entry =
        LIST_OF(value_int(task->id), value_int(start), value_int(LISTED_CLOCK),
                value_int(LISTED_TICKS), value_obj(frame->programmer), value_obj(frame->definer),
                frame_verb_names(frame), value_int(saved_tasks_line_of(task)),
                value_retain(frame->receiver), value_int(memory_use_of_task(task)));
    const Value pairs = call->count == 1 && call_flag(call, 0, false)
                            ? frame_variables(task, task->frame, PREDEFINED_COUNT)
                            : VALUE_NONE;
    const bool added =
        meter_charge(call->meter, sizeof(List) + (size_t)entry.list->length * sizeof(Value)) &&
        (pairs.type == TYPE_NONE || append_variables(call->meter, &entry, pairs));
    value_release(pairs);
    return value_if(added, entry);
}

static Value builtin_queued_tasks(const Call *call)
{
    Queue *const queue = &call->task->machine->server->queue;
    const bool only_counts = call_flag(call, 1, false);
    Task **const tasks = queue_in_order(queue);
    ARRAY(int64_t) ids = {0};
    for (Tcl_Size i = 0; i < queue->heap.count; i++) {
        if (access_acts_for(call, tasks[i]->frame->programmer)) {
            ARRAY_PUSH(ids, tasks[i]->id);
        }
    }
    free(tasks);
    Value result = only_counts ? value_int(ids.count) : list_of(0, NULL);
    bool going = meter_spend(call->meter, queue->heap.count);
    for (Tcl_Size i = 0; i < ids.count && going && !only_counts; i++) {
        const Task *const task = queue_find(queue, ids.items[i]);
        const Value entry = task == NULL ? VALUE_NONE : describe(call, task);
        going = task == NULL || (!value_failed(entry) && list_append(call->meter, &result, entry));
    }
    free(ids.items);
    return value_if(going, result);
}

static Value queue_owners(const Call *call)
{
    const Machine *const machine = call->task->machine;
    Value seen = map_new();
    Value owners = list_of(0, NULL);
    bool going = true;
    for (Tcl_Size i = 0;
         i < machine->server->connections.count + machine->server->queue.heap.count && going; i++) {
        const Tcl_Size place = i - machine->server->connections.count;
        const Value owner =
            value_obj(place < 0 ? machine->server->connections.items[i]->player
                                : machine->server->queue.heap.items[place]->frame->programmer);
        going = meter_spend(call->meter, 1) &&
                (map_find(seen.map, owner) != NULL || (map_put(call->meter, &seen, owner, owner) &&
                                                       list_append(call->meter, &owners, owner)));
    }
    value_release(seen);
    return value_if(going, owners);
}

static Value builtin_queue_info(const Call *call)
{
    Machine *const machine = call->task->machine;
    if (call->count == 0) {
        return queue_owners(call);
    }
    const Connection *const connection = connection_of(machine, call->args[0].integer);
    int64_t count = 0;
    for (Tcl_Size i = 0; i < machine->server->queue.heap.count; i++) {
        const Task *const task = machine->server->queue.heap.items[i];
        count += task->frame->programmer == call->args[0].integer && task->waiting->reading == NULL;
    }
    call->meter->credit -= machine->server->queue.heap.count;
    /* LambdaMOO gives wizards the count too, and its cores expect that. */
    if (!access_is_wizard(call) || (count == 0 && connection == NULL) ||
        world_is_lambda(machine->world)) {
        return value_int(count);
    }
    const Connection absent = {0};
    const Connection *const state = connection != NULL ? connection : &absent;
    return MAP_OF(
        call->meter, {"connected", value_bool(connection != NULL)},
        {"disable_oob", value_bool(state->disables_out_of_band)},
        {"handler", value_obj(SYSTEM_OBJECT)}, {"hold_input", value_bool(state->holds_input)},
        {"input_suspended", value_bool(false)}, {"last_input_task_id", value_int(state->last_task)},
        {"num_bg_tasks", value_int(count)}, {"parsing", value_bool(false)},
        {"player", call->args[0]}, {"reading", value_bool(state->reader != NULL)},
        {"reading_task_id", value_int(state->reader == NULL ? 0 : state->reader->id)},
        {"total_input_length", value_int(state->input.bytes)}, {"usage", value_int(0)});
}

static Value builtin_set_thread_mode(const Call *call)
{
    if (call->count == 0) {
        return value_int(!call->task->refuses_threads);
    }
    call->task->refuses_threads = !value_is_true(call->args[0]);
    return value_int(0);
}

static const Builtin rows[] = {
    {{"kill_task", 1, 1, "i"},
     builtin_kill_task,
     BUILTIN_PLAIN,
     "(id) Ends a waiting task, or the running one."},
    {{"queue_info", 0, 1, "o"},
     builtin_queue_info,
     BUILTIN_PLAIN,
     "(player) How many tasks wait for that programmer, or for a wizard a map of details; without "
     "one, who has any."},
    {{"queued_tasks", 0, 2, "ii"},
     builtin_queued_tasks,
     BUILTIN_PLAIN,
     "(with_variables, count_only) Describes the waiting tasks that the programmer controls."},
    {{"resume", 1, 2, "ia"},
     builtin_resume,
     BUILTIN_PLAIN,
     "(id, value) Ends a task's `suspend`, which gives the value or, if it is an error, raises "
     "it."},
    {{"set_thread_mode", 0, 1, "i"},
     builtin_set_thread_mode,
     BUILTIN_PLAIN,
     "(mode) Remembers or gives the mode; there are no threads to switch."},
    {{"suspend", 0, 1, "n"},
     builtin_suspend,
     BUILTIN_PLAIN,
     "(seconds) Lets other tasks run for so long, or until `resume`."},
    {{"task_stack", 1, 3, "iaa"},
     builtin_task_stack,
     BUILTIN_PLAIN,
     "(id, with_lines, with_variables) As `callers`, for a suspended task."},
    {{"yin", 0, 3, "nii"},
     builtin_yin,
     BUILTIN_PLAIN,
     "(seconds, least_ticks, least_seconds) Suspends if fewer than 2,000 ticks or 2 seconds, or as "
     "given, are left."},
};

FAMILY(tasks, "Tasks");
