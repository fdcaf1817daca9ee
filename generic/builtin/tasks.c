/* Suspending, resuming, listing and killing tasks. */
#include "builtin/access.h"
#include "builtin/families.h"
#include "server/connection.h"
#include "server/loaded_tasks.h"
#include "server/saved_tasks.h"
#include "server/server_options.h"
#include "server/waiting.h"
#include "value/list.h"
#include "value/map.h"
#include "vm/anonymity.h"
#include "vm/fork.h"
#include "vm/memory_use.h"
#include "vm/report.h"
#include "vm/traceback.h"

#include <math.h>

enum {
    YIELD_TICKS = 2000,
    YIELD_SECONDS = 2,
    /* The servers still list two fields that have lost their meaning. */
    LISTED_CLOCK = 0,
    LISTED_TICKS = 30000,
    /* Places in what queued_tasks() tells of a task. */
    LISTED_DEFINER = 5,
    LISTED_THIS = 8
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

/* Whether the first argument is a task that is in the database and not in the queue. */
static bool is_loaded(const Call *call, LoadedTask *task)
{
    const int64_t id = call->args[0].integer;
    if (queue_find(&call->task->machine->server->queue, id) != NULL) {
        return false;
    }
    call->meter->credit -= loaded_tasks_count(access_world(call));
    return loaded_tasks_find(access_world(call), id, task);
}

static ObjectId programmer_of(Value frame)
{
    return frame.list->items[FORK_PROGRAMMER].integer;
}

static bool controls_loaded(const Call *call, const LoadedTask *task)
{
    return access_check(call, access_acts_for(call, programmer_of(loaded_task_frame(task))),
                        call->args[0]);
}

static Value builtin_resume(const Call *call)
{
    LoadedTask loaded;
    if (is_loaded(call, &loaded) && loaded.part != ARCHIVE_FORKED) {
        return controls_loaded(call, &loaded)
                   ? RAISE(call->meter, E_INVARG,
                           "task %v was suspended by another server, and cannot be resumed here",
                           call->args[0])
                   : VALUE_FAILED;
    }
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
    Machine *const machine = call->task->machine;
    if (machine->stopped != NULL && machine->stopped->id == call->args[0].integer) {
        const bool may_kill = access_check(
            call, access_acts_for(call, machine->stopped->frame->programmer), call->args[0]);
        machine->kills_stopped |= may_kill;
        return value_if(may_kill, value_int(0));
    }
    LoadedTask loaded;
    if (is_loaded(call, &loaded)) {
        if (!controls_loaded(call, &loaded)) {
            return VALUE_FAILED;
        }
        loaded_task_kill(access_world(call), &loaded);
        return value_int(0);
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

/* The stack, with its variables if they were asked for. */
static Value finish_stack(const Call *call, TAKEN Value stack, TAKEN Value variables)
{
    anonymity_veil_stack(access_world(call), access_programmer(call), stack);
    bool added = meter_spend(call->meter, stack.list->length);
    for (Tcl_Size i = 0; i < variables.list->length && added; i++) {
        const Value pairs = variables.list->items[i];
        added = pairs.type == TYPE_NONE ||
                traceback_append_variables(call->meter, &stack.list->items[i], pairs);
    }
    value_release(variables);
    return value_if(added, stack);
}

static Value loaded_stack(const Call *call, const LoadedTask *task)
{
    const List *const frames = task->record.list->items[KEPT_FRAMES].list;
    const List *const functions = task->record.list->items[KEPT_FUNCTIONS].list;
    const Tcl_Size width = call_flag(call, 1, false) ? 6 : 5;
    const Value nothing = value_obj(NOTHING);
    const Value stack = list_reserved(2 * frames->length);
    const Value variables = list_reserved(2 * frames->length);
    for (Tcl_Size i = frames->length - 1; i >= 0; i--) {
        const Value *const field = frames->items[i].list->items;
        const Value entry[] = {field[FORK_THIS],     field[FORK_VERB],   field[FORK_PROGRAMMER],
                               field[FORK_LOCATION], field[FORK_PLAYER], field[FORK_LINE]};
        const bool shows_variables =
            call_flag(call, 2, false) && access_acts_for(call, field[FORK_PROGRAMMER].integer);
        list_push(stack.list, list_copy_of(width, entry));
        list_push(variables.list,
                  shows_variables ? value_retain(field[FORK_VARIABLES]) : VALUE_NONE);
        if (text_size(functions->items[i].text) > 0) {
            const Value between[] = {nothing, functions->items[i], nothing,
                                     nothing, field[FORK_PLAYER],  value_int(BUILTIN_LINE)};
            list_push(stack.list, list_copy_of(width, between));
            list_push(variables.list, VALUE_NONE);
        }
    }
    return finish_stack(call, stack, variables);
}

static Value builtin_task_stack(const Call *call)
{
    LoadedTask loaded;
    if (is_loaded(call, &loaded) && loaded.part != ARCHIVE_FORKED) {
        return controls_loaded(call, &loaded) ? loaded_stack(call, &loaded) : VALUE_FAILED;
    }
    const Task *const task = controlled_task(call, true);
    if (task == NULL) {
        return VALUE_FAILED;
    }
    return finish_stack(call, report_stack(task, true, task->bottom, call_flag(call, 1, false)),
                        call_flag(call, 2, false) ? stack_variables(call, task) : list_of(0, NULL));
}

static bool lists_variables(const Call *call)
{
    return call->count == 1 && call_flag(call, 0, false);
}

/* Adds the variables, unless they are TYPE_NONE. */
static Value finish_entry(const Call *call, TAKEN Value entry, TAKEN Value pairs)
{
    anonymity_veil(access_world(call), access_programmer(call), &entry.list->items[LISTED_THIS],
                   &entry.list->items[LISTED_DEFINER]);
    const bool added =
        meter_charge(call->meter, list_bytes(entry.list->length)) &&
        (pairs.type == TYPE_NONE || traceback_append_variables(call->meter, &entry, pairs));
    value_release(pairs);
    return value_if(added, entry);
}

static Value describe_loaded(const Call *call, Value frame)
{
    const Value *const field = frame.list->items;
    const int64_t bytes = (int64_t)sizeof(Task) + text_size(field[FORK_SOURCE].text) +
                          field[FORK_VARIABLES].list->length * (int64_t)sizeof(Value);
    const Value entry[] = {field[FORK_ID],          field[FORK_START],      value_int(LISTED_CLOCK),
                           value_int(LISTED_TICKS), field[FORK_PROGRAMMER], field[FORK_LOCATION],
                           field[FORK_NAMES],       field[FORK_LINE],       field[FORK_THIS],
                           value_int(bytes)};
    return finish_entry(call, list_copy_of(COUNT_OF(entry), entry),
                        lists_variables(call) ? value_retain(field[FORK_VARIABLES]) : VALUE_NONE);
}

static Value describe(const Call *call, const Task *task)
{
    const Frame *const frame = task->frame;
    const int64_t start = task->waiting->reading != NULL ? -1
                          : task->waiting->wake > LAST_TIME
                              ? archive_largest_integer(access_world(call))
                              : (int64_t)round(task->waiting->wake);
    const Value entry =
        LIST_OF(value_int(task->id), value_int(start), value_int(LISTED_CLOCK),
                value_int(LISTED_TICKS), value_obj(frame->programmer), value_obj(frame->definer),
                frame_verb_names(frame), value_int(saved_tasks_line_of(task)),
                value_retain(frame->receiver), value_int(memory_use_of_task(task)));
    return finish_entry(call, entry,
                        lists_variables(call) ? frame_variables(task, task->frame, PREDEFINED_COUNT)
                                              : VALUE_NONE);
}

/* The programmer's tasks in order of time: the id of one in the queue, or a loaded one's frame. */
static Value visible_tasks(const Call *call)
{
    const Queue *const queue = &call->task->machine->server->queue;
    const Value loaded = loaded_tasks_frames(access_world(call));
    const Value visible = list_reserved(queue->heap.count + loaded.list->length);
    Task **const tasks = queue_in_order(queue);
    Tcl_Size next = 0;
    for (Tcl_Size i = 0; i <= queue->heap.count; i++) {
        const double wake = i < queue->heap.count ? tasks[i]->waiting->wake : HUGE_VAL;
        for (; next < loaded.list->length &&
               (double)loaded.list->items[next].list->items[FORK_START].integer <= wake;
             next++) {
            if (access_acts_for(call, programmer_of(loaded.list->items[next]))) {
                list_push(visible.list, value_retain(loaded.list->items[next]));
            }
        }
        if (i < queue->heap.count && access_acts_for(call, tasks[i]->frame->programmer)) {
            list_push(visible.list, value_int(tasks[i]->id));
        }
    }
    free(tasks);
    value_release(loaded);
    return visible;
}

/* TYPE_NONE if it has gone meanwhile. */
static Value describe_visible(const Call *call, Value visible)
{
    if (visible.type == TYPE_LIST) {
        return describe_loaded(call, visible);
    }
    const Task *const task = queue_find(&call->task->machine->server->queue, visible.integer);
    return task == NULL ? VALUE_NONE : describe(call, task);
}

static Value builtin_queued_tasks(const Call *call)
{
    const bool only_counts = call_flag(call, 1, false);
    const Value visible = visible_tasks(call);
    Value result = only_counts ? value_int(visible.list->length) : list_of(0, NULL);
    bool going = meter_spend(call->meter, visible.list->capacity);
    for (Tcl_Size i = 0; i < visible.list->length && going && !only_counts; i++) {
        const Value entry = describe_visible(call, visible.list->items[i]);
        going = !value_failed(entry) &&
                (entry.type == TYPE_NONE || list_append(call->meter, &result, entry));
    }
    value_release(visible);
    return value_if(going, result);
}

/* Adds the programmer of each task, or of each that is not reading. */
static void gather_programmers(const Machine *machine, bool with_readers, IdArray *programmers)
{
    const Value loaded = loaded_tasks_frames(machine->world);
    for (Tcl_Size i = 0; i < loaded.list->length; i++) {
        ARRAY_PUSH(*programmers, programmer_of(loaded.list->items[i]));
    }
    value_release(loaded);
    for (Tcl_Size i = 0; i < machine->server->queue.heap.count; i++) {
        const Task *const task = machine->server->queue.heap.items[i];
        if (with_readers || task->waiting->reading == NULL) {
            ARRAY_PUSH(*programmers, task->frame->programmer);
        }
    }
}

static Value queue_owners(const Call *call)
{
    const Machine *const machine = call->task->machine;
    IdArray all = {0};
    for (Tcl_Size i = 0; i < machine->server->connections.open.count; i++) {
        ARRAY_PUSH(all, machine->server->connections.open.items[i]->player);
    }
    gather_programmers(machine, true, &all);
    Value seen = map_new();
    Value owners = list_of(0, NULL);
    bool going = true;
    for (Tcl_Size i = 0; i < all.count && going; i++) {
        const Value owner = value_obj(all.items[i]);
        going = meter_spend(call->meter, 1) &&
                (map_find(seen.map, owner) != NULL || (map_put(call->meter, &seen, owner, owner) &&
                                                       list_append(call->meter, &owners, owner)));
    }
    free(all.items);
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
    IdArray programmers = {0};
    gather_programmers(machine, false, &programmers);
    int64_t count = 0;
    for (Tcl_Size i = 0; i < programmers.count; i++) {
        count += programmers.items[i] == call->args[0].integer;
    }
    call->meter->credit -= programmers.count;
    free(programmers.items);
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
        return value_int(!call->task->frame->refuses_threads);
    }
    call->task->frame->refuses_threads = !value_is_true(call->args[0]);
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
     "(mode) Sets or gives the mode of this call of the verb. Only `sort` heeds it."},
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
