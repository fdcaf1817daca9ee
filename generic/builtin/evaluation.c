/* The running task: its stack, its permissions and its budget; and running other code. */
#include "builtin/access.h"
#include "builtin/families.h"
#include "database/archive.h"
#include "value/list.h"
#include "vm/anonymity.h"
#include "vm/call_builtin.h"
#include "vm/call_verb.h"
#include "vm/compile_source.h"
#include "vm/report.h"
#include "world/anonymous.h"
#include "world/verb_code.h"

static Value builtin_callers(const Call *call)
{
    const Value stack =
        report_stack(call->task, false, call->task->bottom, call_flag(call, 0, false));
    anonymity_veil_stack(access_world(call), access_programmer(call), stack);
    return value_if(meter_charge(call->meter, (size_t)stack.list->length * list_bytes(6)), stack);
}

static Value builtin_caller_perms(const Call *call)
{
    const Frame *const caller = call->task->frame->caller;
    return value_obj(caller == NULL ? NOTHING : caller->programmer);
}

static Value builtin_task_perms(const Call *call)
{
    return value_obj(access_programmer(call));
}

static Value builtin_set_task_perms(const Call *call)
{
    if (!access_check(call, access_acts_for(call, call->args[0].integer), call->args[0])) {
        return VALUE_FAILED;
    }
    call->task->frame->programmer = call->args[0].integer;
    return value_int(0);
}

static Value builtin_task_id(const Call *call)
{
    return value_int(call->task->id);
}

static Value builtin_task_local(const Call *call)
{
    const Value local = call->task->local;
    return value_if(
        access_needs_wizard(call),
        value_retain(local.type == TYPE_NONE ? call->meter->commons->empty_map : local));
}

static Value builtin_set_task_local(const Call *call)
{
    if (!access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    value_store(&call->task->local, value_retain(call->args[0]));
    return value_int(0);
}

static Value builtin_ticks_left(const Call *call)
{
    const int64_t left = task_ticks_left(call->task);
    const int64_t most = archive_largest_integer(access_world(call));
    return value_int(left < most ? left : most);
}

static Value builtin_seconds_left(const Call *call)
{
    return value_int(task_seconds_left(call->task));
}

static Value mark_success(const Call *call, Value result)
{
    return LIST_NOTED(call->meter, value_int(1), value_retain(result));
}

static Value evaluate(const Call *call, Value source)
{
    Task *const task = call->task;
    Program *program = NULL;
    const Value complaints = compile_source(task->machine, call->meter, source, &program);
    if (program == NULL) {
        return value_failed(complaints) ? complaints
                                        : LIST_NOTED(call->meter, value_int(0), complaints);
    }
    const bool has_room =
        meter_charge(call->meter, program_bytes(program)) && call_verb_has_room(task);
    if (has_room) {
        frame_push_eval(task, program, task->frame->player, access_programmer(call));
    }
    program_release(program);
    value_release(complaints);
    return has_room
               ? call_verb_then(call, mark_success, value_retain(call->meter->commons->empty_list))
               : VALUE_FAILED;
}

static Value builtin_eval(const Call *call)
{
    if (!access_needs_programmer(call)) {
        return VALUE_FAILED;
    }
    for (Tcl_Size i = 0; i < call->count; i++) {
        value_retain(call->args[i]);
    }
    const Value lines = list_noted(call->meter, call->count, call->args);
    const Value source = verb_code_from_lines(call->meter, lines.list);
    const Value result = value_failed(source) || !compile_source_fits(call->meter, source)
                             ? VALUE_FAILED
                             : evaluate(call, source);
    spares_release(call->meter->spares, source);
    spares_release(call->meter->spares, lines);
    return result;
}

static Value builtin_pass(const Call *call)
{
    const Frame *const frame = call->task->frame;
    const Object *const definer = world_object_of(
        access_world(call),
        id_is_anonymous(frame->definer) ? frame->receiver : value_obj(frame->definer));
    if (definer == NULL || definer->parents.count == 0) {
        return RAISE(call->meter, E_INVIND, "pass() needs a verb on an object that has a parent");
    }
    for (Tcl_Size i = 0; i < definer->parents.count; i++) {
        const FoundVerb found = call_verb_find(call->task, definer->parents.items[i], frame->verb);
        if (found.verb != NULL) {
            return call_verb_found(call->task, found, value_retain(frame->receiver), frame->verb,
                                   list_copy_of(call->count, call->args));
        }
    }
    return fault_missing(call->meter, E_VERBNF, frame->receiver, frame->verb);
}

static Value builtin_call_function(const Call *call)
{
    /* Calling itself would recurse in C, once for each of millions of arguments. */
    Tcl_Size first = 0;
    while (first + 1 < call->count && call->args[first + 1].type == TYPE_STR &&
           text_is_word(text_bytes(call->args[first].text), text_size(call->args[first].text),
                        "call_function")) {
        first++;
    }
    const Value name = call->args[first];
    const Frame *const caller = call->task->frame;
    const Value result = call_builtin_named(call->task, text_bytes(name.text),
                                            call->args + first + 1, call->count - first - 1);
    if (result.type == TYPE_PENDING && call->task->frame != caller &&
        call->task->frame->then == mark_success) {
        call->task->frame->function = call->function;
    }
    return result.type != TYPE_NONE
               ? result
               : fault_custom(call->meter, value_err(E_INVARG),
                              text_from_c("Unknown built-in function"), value_retain(name));
}

static const Builtin rows[] = {
    {{"call_function", 1, ANY_NUMBER, "s"},
     builtin_call_function,
     BUILTIN_PLAIN,
     "(name, argument, ...) Calls a built-in function by name."},
    {{"caller_perms", 0, 0, ""},
     builtin_caller_perms,
     BUILTIN_PLAIN,
     "() The calling verb's permissions, or #-1."},
    {{"callers", 0, 1, "a"},
     builtin_callers,
     BUILTIN_PLAIN,
     "(with_lines) `{this, verb, programmer, definer, player}` for each waiting frame."},
    {{"eval", 1, ANY_NUMBER, "s"},
     builtin_eval,
     BUILTIN_PLAIN,
     "(line, ...) `{1, result}`, or `{0, errors}` if the code does not compile. For programmers."},
    {{"pass", 0, ANY_NUMBER, ""},
     builtin_pass,
     BUILTIN_PLAIN,
     "(argument, ...) Calls the verb of the same name that a parent has."},
    {{"seconds_left", 0, 0, ""},
     builtin_seconds_left,
     BUILTIN_PLAIN,
     "() Whole seconds before the task is stopped; very many if it has no limit."},
    {{"set_task_local", 1, 1, "a"},
     builtin_set_task_local,
     BUILTIN_PLAIN,
     "(value) Keeps a value with the task. For wizards."},
    {{"set_task_perms", 1, 1, "o"},
     builtin_set_task_perms,
     BUILTIN_PLAIN,
     "(who) Changes the running verb's permissions."},
    {{"task_id", 0, 0, ""}, builtin_task_id, BUILTIN_PLAIN, "() The running task's number."},
    {{"task_local", 0, 0, ""},
     builtin_task_local,
     BUILTIN_PLAIN,
     "() What `set_task_local` kept; at first an empty map. For wizards."},
    {{"task_perms", 0, 0, ""},
     builtin_task_perms,
     BUILTIN_PLAIN,
     "() The running verb's permissions."},
    {{"ticks_left", 0, 0, ""},
     builtin_ticks_left,
     BUILTIN_PLAIN,
     "() Ticks before the task is stopped; very many if it has no limit."},
};

FAMILY(evaluation, "The running task");
