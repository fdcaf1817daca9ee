#include "server/run_task.h"

#include "server/connection.h"
#include "server/server_options.h"
#include "server/waiting.h"
#include "value/list.h"
#include "value/print.h"
#include "vm/call_builtin.h"
#include "vm/call_verb.h"
#include "vm/report.h"
#include "vm/traceback.h"
#include "world/collector.h"

#include <math.h>

enum {
    EFFORT_TO_SWITCH = 200
};

static const double LEAST_LAG_SECONDS = 0.1;
static const double USUAL_LAG_SECONDS = 5.0;

static Budget capped_limits(Machine *machine, bool is_foreground)
{
    const Budget cap = machine->settings.budget;
    const Budget asked = server_options_limits(machine, is_foreground);
    return (Budget){cap.ticks > 0 && cap.ticks < asked.ticks ? cap.ticks : asked.ticks,
                    cap.seconds > 0.0 && cap.seconds < asked.seconds ? cap.seconds : asked.seconds};
}

static Value call_system(Machine *machine, Opening opening, const char *name, bool is_handler);

/* Gives the database its say on an aborted task. True if it has dealt with it. */
static bool is_handled(Machine *machine, const Task *task, ObjectId player)
{
    const Value *const parts = task->outcome.list->items;
    const bool is_error = task->stopped_by == LIMIT_NONE;
    const Value args =
        is_error ? list_copy_of(REPORT_LINES + 1, parts)
                 : LIST_OF(text_from_c(task->stopped_by == LIMIT_TICKS ? "ticks" : "seconds"),
                           value_retain(parts[REPORT_STACK]), value_retain(parts[REPORT_LINES]));
    const Opening opening = {.player = player, .args = args, .command = VALUE_NONE};
    const Value answer = call_system(
        machine, opening, is_error ? "handle_uncaught_error" : "handle_task_timeout", true);
    const bool handled = answer.type == TYPE_PENDING || value_is_true(answer);
    value_release(answer);
    value_release(args);
    return handled;
}

/* The line at `*at`, which is left at the next. */
static Tcl_Obj *new_line(const char **at)
{
    const char *const line = *at;
    const size_t size = strcspn(line, "\n");
    *at += size + (line[size] == '\n');
    return Tcl_NewStringObj(line, (Tcl_Size)size);
}

static Tcl_Obj *new_lines(const char *text)
{
    Tcl_Obj *const lines = Tcl_NewObj();
    while (*text != '\0') {
        Tcl_ListObjAppendElement(NULL, lines, new_line(&text));
    }
    return lines;
}

/* Calls `-errors`, which may do anything to the world. */
static void tell_of_failure(Machine *machine, Tcl_Obj *code, Value message, ObjectId player,
                            Value traceback)
{
    Builder out;
    builder_init(&out, NULL);
    print_plain(&out, value_obj(player));
    const Value who = builder_finish(&out);
    Tcl_Obj *const entries[] = {
        Tcl_NewStringObj("code", -1),      code,
        Tcl_NewStringObj("message", -1),   message.text,
        Tcl_NewStringObj("player", -1),    who.text,
        Tcl_NewStringObj("traceback", -1), new_lines(text_bytes(traceback.text))};
    Tcl_Obj *const failure = Tcl_NewListObj(COUNT_OF(entries), entries);
    machine_tell(machine, machine->server->is_closed ? NULL : machine->settings.errors, 1,
                 &failure);
    value_release(who);
}

/* The host gets the traceback that `eval` would give it, which names files. */
static void tell_of_abort(Machine *machine, const List *report, ObjectId player)
{
    if (machine->settings.errors == NULL) {
        return;
    }
    Builder out;
    builder_init(&out, NULL);
    builder_add_text(&out, report->items[REPORT_SUMMARY].text);
    builder_add_text(&out, report->items[REPORT_ERROR_INFO].text);
    const Value traceback = builder_finish(&out);
    tell_of_failure(machine, report->items[REPORT_ERROR_CODE].text, report->items[REPORT_MESSAGE],
                    player, traceback);
    value_release(traceback);
}

/* The Tcl stack behind an E_EXEC is for the host alone, whoever gets the traceback. */
static void log_host_error(Machine *machine, const List *report)
{
    if (report->length <= REPORT_HOST_INFO || report->items[REPORT_HOST_INFO].type != TYPE_STR) {
        return;
    }
    for (const char *at = text_bytes(report->items[REPORT_HOST_INFO].text); *at != '\0';) {
        machine_log(machine, text_from_obj(new_line(&at)));
    }
}

static void report_abort(const Task *task, bool is_handler)
{
    Machine *const machine = task->machine;
    const ObjectId player = task->bottom->player;
    if (task->stopped_by == LIMIT_HOST) {
        machine->server->is_interrupted = true;
        return;
    }
    tell_of_abort(machine, task->outcome.list, player);
    log_host_error(machine, task->outcome.list);
    if (!is_handler && is_handled(machine, task, player)) {
        return;
    }
    const List *const lines = task->outcome.list->items[REPORT_LINES].list;
    for (Tcl_Size i = 0; i < lines->length; i++) {
        Connection *const connection = connection_of(machine, player);
        if (connection != NULL) {
            connection_print(connection, lines->items[i]);
        } else {
            machine_log(machine, value_retain(lines->items[i]));
        }
    }
}

static bool is_lagging(Machine *machine, double seconds)
{
    if (seconds < LEAST_LAG_SECONDS) {
        return false;
    }
    const Value option = server_options_value(machine, "task_lag_threshold");
    const double threshold = option.type == TYPE_FLOAT ? option.real : USUAL_LAG_SECONDS;
    return threshold >= LEAST_LAG_SECONDS && seconds >= threshold &&
           !world_is_lambda(machine->world);
}

static void report_lag(Machine *machine, ObjectId player, TAKEN Value stack, double seconds)
{
    const List *const first = stack.list->items[stack.list->length - 1].list;
    Builder out;
    builder_init(&out, NULL);
    builder_add_c(&out, "*** LAG: ");
    print_plain(&out, value_float(round(seconds * 1000) / 1000));
    builder_add_c(&out, " seconds caused by ");
    print_plain(&out, first->items[0]);
    builder_add_c(&out, ":");
    print_plain(&out, first->items[1]);
    machine_log(machine, builder_finish(&out));
    const Opening opening = {
        .player = player, .args = LIST_OF(stack, value_float(seconds)), .command = VALUE_NONE};
    value_release(call_system(machine, opening, "handle_lagging_task", true));
    value_release(opening.args);
}

static Value conclude(TAKEN Task *task, Flow flow, bool is_handler)
{
    if (flow == FLOW_SUSPENDED) {
        return VALUE_PENDING;
    }
    if (flow == FLOW_ABORTED && !waiting_is_awaited(task)) {
        report_abort(task, is_handler);
    }
    const Value result = flow == FLOW_RETURNED ? value_retain(task->outcome) : VALUE_FAILED;
    waiting_retire(task, flow);
    return result;
}

static Value run(TAKEN Task *task, Flow flow, bool is_handler)
{
    Machine *const machine = task->machine;
    const int64_t ticks = task_ticks_left(task);
    const double began = server_running_seconds(machine);
    task->state = TASK_RUNNING;
    machine->server->is_stopping = false;
    flow = task_run(task, flow);
    machine->effort += ticks - task_ticks_left(task) + EFFORT_TO_SWITCH;
    const double seconds = server_running_seconds(machine) - began;
    if (is_handler || waiting_is_awaited(task) || task->frame == NULL ||
        !is_lagging(machine, seconds)) {
        return conclude(task, flow, is_handler);
    }
    const ObjectId player = task->bottom->player;
    const Value stack = traceback_stack(task, task->bottom);
    const Value result = conclude(task, flow, is_handler);
    report_lag(machine, player, stack, seconds);
    return result;
}

static Value open_task(Machine *machine, const Opening *opening, Value receiver, bool is_handler)
{
    if (opening->found.verb == NULL || machine->server->is_closed ||
        machine->server->is_interrupted) {
        return VALUE_NONE;
    }
    Task *const task = task_new(machine);
    if (!call_verb_can_run(task, opening->found)) {
        const Value explanation = fault_explain(&task->meter);
        Tcl_Obj *const code = fault_new_error_code(&task->meter.fault);
        task_free(task);
        connection_tell(machine, opening->player, value_retain(explanation));
        tell_of_failure(machine, code, explanation, opening->player, explanation);
        machine_log(machine, explanation);
        return VALUE_FAILED;
    }
    task->id = opening->id != 0 ? opening->id : task->id;
    task->caller = value_obj(opening->caller);
    task->command = value_retain(opening->command);
    task_grant(task, capped_limits(machine, true));
    frame_push_verb(task, opening->found, value_retain(receiver), opening->name,
                    value_retain(opening->args), opening->player);
    return run(task, FLOW_RUN, is_handler);
}

Value run_task_new(Machine *machine, const Opening *opening)
{
    return open_task(machine, opening, value_obj(opening->receiver), false);
}

static Value call_system(Machine *machine, Opening opening, const char *name, bool is_handler)
{
    if (!world_is_valid(machine->world, SYSTEM_OBJECT)) {
        return VALUE_NONE;
    }
    opening.name = text_from_c(name);
    opening.found = verb_find(machine->world, SYSTEM_OBJECT, opening.name);
    opening.caller = NOTHING;
    const Value result = open_task(machine, &opening, value_obj(SYSTEM_OBJECT), is_handler);
    value_release(opening.name);
    return result;
}

Value run_task_call_system(Machine *machine, ObjectId player, const char *name, TAKEN Value args,
                           Value argstr, int64_t id)
{
    const Value empty = machine->runtime->commons.empty_string;
    const Value words[] = {argstr, value_obj(NOTHING), empty, empty, value_obj(NOTHING), empty};
    const Value command = argstr.type == TYPE_NONE ? argstr : list_copy_of(COUNT_OF(words), words);
    const Value result = call_system(
        machine, (Opening){.player = player, .args = args, .command = command, .id = id}, name,
        false);
    value_release(command);
    value_release(args);
    return result;
}

void run_task_tell_system(Machine *machine, ObjectId player, const char *name, TAKEN Value args)
{
    value_release(run_task_call_system(machine, player, name, args, VALUE_NONE, 0));
}

void run_task_finalize(Machine *machine, TAKEN Value member)
{
    const Opening opening = {.found = collector_find_verb(machine->world, member),
                             .player = NOTHING,
                             .caller = NOTHING,
                             .name = collector_verb_name(member),
                             .args = machine->runtime->commons.empty_list,
                             .command = VALUE_NONE};
    if (opening.found.verb != NULL) {
        collector_mark_finalized(member);
        value_release(open_task(machine, &opening, member, false));
    }
    value_release(opening.name);
    collector_dispose(machine->world, member);
}

/* Ends the suspend() or read() that the task is in. */
static Flow wake(Task *task)
{
    const Value result = value_take(&task->outcome);
    return call_finish(task, result.type != TYPE_ERR
                                 ? result
                                 : RAISE(&task->meter, (ErrorCode)result.integer,
                                         "the task's wait ended with this error"));
}

void run_task_continue(Task *task)
{
    waiting_leave(task);
    /* An `eval` has one budget for the whole call, or code could outlast any by suspending. */
    if (!waiting_is_awaited(task)) {
        task_grant(task, capped_limits(task->machine, false));
    }
    value_release(run(task, task->state == TASK_FORKED ? FLOW_RUN : wake(task), false));
}
