#include "vm/call_builtin.h"

#include "value/builder.h"
#include "value/list.h"
#include "vm/call_verb.h"
#include "vm/edit.h"
#include "vm/host_function.h"
#include "vm/memory_cap.h"
#include "vm/operate.h"

static COLD Value refuse_count(Meter *meter, const Signature *signature, Tcl_Size count)
{
    const Value name = text_from_c(signature->name);
    const char *const format = signature->most == ANY_NUMBER ? "%s() got %v and takes %v or more"
                               : signature->most == signature->least
                                   ? "%s() got %v and takes %v"
                                   : "%s() got %v and takes %v to %v";
    RAISE(meter, E_ARGS, format, name, value_int(count), value_int(signature->least),
          value_int(signature->most));
    value_release(name);
    Tcl_Obj *const message =
        Tcl_ObjPrintf("%s (expected %d", error_message(E_ARGS), signature->least);
    if (signature->most != signature->least) {
        Tcl_AppendPrintfToObj(message, "-%d", signature->most);
    }
    Tcl_AppendPrintfToObj(message, "; got %ld)", (long)count);
    meter->fault.message = text_from_obj(message);
    return VALUE_FAILED;
}

static COLD Value refuse_type(Meter *meter, const Signature *signature, Tcl_Size index, Value given)
{
    const char letter = signature->types[index];
    const char *const wanted = letter == 'n' ? "number" : type_name(signature_type(letter));
    const Value particulars =
        text_from_obj(Tcl_ObjPrintf("args[%ld] of %s() expected %s; got %s", (long)index + 1,
                                    signature->name, wanted, type_name(given.type)));
    RAISE(meter, E_TYPE, "%s", particulars, given);
    meter->fault.message = text_from_obj(
        Tcl_ObjPrintf("%s (%s)", error_message(E_TYPE), text_bytes(particulars.text)));
    value_release(particulars);
    return VALUE_FAILED;
}

Value call_builtin_check(const Call *call, const Signature *signature)
{
    if (call->count < signature->least ||
        (signature->most != ANY_NUMBER && call->count > signature->most)) {
        return refuse_count(call->meter, signature, call->count);
    }
    for (Tcl_Size i = 0; i < call->count && signature->types[i] != '\0'; i++) {
        if ((signature_types(signature->types[i]) >> type_number(call->args[i].type) & 1) == 0) {
            return refuse_type(call->meter, signature, i, call->args[i]);
        }
    }
    return VALUE_NONE;
}

/* Lends the function the reference that its result is about to replace. */
static Value call_editing(const Call *call, BuiltinProc *proc)
{
    Value *const home = edit_find_home(call->task, call->task->frame->at, call->args[0]);
    if (home == NULL) {
        return proc(call);
    }
    value_release(value_take(home));
    const Value result = proc(call);
    *home = value_retain(value_failed(result) ? call->args[0] : result);
    return result;
}

static ALWAYS_INLINE Value call_plain(const Call *call, BuiltinProc *proc)
{
    const Value result = proc(call);
    memory_cap_note_result(call->task, result);
    return result;
}

static Value refuse_unknown(Meter *meter, const char *name)
{
    return fault_custom(meter, value_err(E_INVARG),
                        text_from_obj(Tcl_ObjPrintf("Unknown built-in function: %s", name)),
                        text_from_c(name));
}

/* Calls #0:bf_name in the function's place; TYPE_NONE if the function itself is to run. */
static Value protect(const Call *call, const Builtin *builtin)
{
    Task *const task = call->task;
    const Frame *const frame = task->frame;
    if (frame->receiver.type == TYPE_OBJ && frame->receiver.integer == SYSTEM_OBJECT) {
        return VALUE_NONE;
    }
    const Value name = text_from_obj(Tcl_ObjPrintf("bf_%s", builtin->signature.name));
    const FoundVerb found = call_verb_find(task, SYSTEM_OBJECT, name);
    Value result = VALUE_NONE;
    if (found.verb != NULL) {
        result = call_verb_found(task, found, value_obj(SYSTEM_OBJECT), name,
                                 list_copy_of(call->count, call->args));
    } else if (!world_is_wizard(task->machine->world, frame->programmer)) {
        result =
            RAISE(call->meter, E_PERM, "the function is protected, and there is no #0:%s", name);
    }
    value_release(name);
    return result;
}

static COLD Value divert(const Call *call, const Builtin *builtin)
{
    const Machine *const machine = call->task->machine;
    const unsigned diversion = machine->diversions[call->function];
    const Value result = (diversion & DIVERT_PROTECTED) != 0 ? protect(call, builtin) : VALUE_NONE;
    if (result.type != TYPE_NONE) {
        return result;
    }
    if ((diversion & DIVERT_HOST) != 0) {
        return host_function_call(call, host_function_find(machine, builtin->signature.name));
    }
    return VALUE_NONE;
}

static Value apply(const Call *call, bool may_lend)
{
    const Machine *const machine = call->task->machine;
    const Builtin *const builtin = runtime_builtin(machine->runtime, call->function);
    if (UNLIKELY(machine->diversions[call->function] != 0)) {
        const Value result = divert(call, builtin);
        if (result.type != TYPE_NONE) {
            return result;
        }
    }
    if (UNLIKELY(machine->world->work != 0 && !task_charge_world(call->task)) ||
        value_failed(call_builtin_check(call, &builtin->signature)) ||
        (memory_cap_is_reached(call->task) &&
         !memory_cap_may_call(call, builtin->signature.name))) {
        return VALUE_FAILED;
    }
    return builtin->style == BUILTIN_EDITS && may_lend ? call_editing(call, builtin->proc)
                                                       : call_plain(call, builtin->proc);
}

Value call_builtin_named(Task *task, const char *name, Value *args, Tcl_Size count)
{
    const Tcl_Size number =
        names_find(&task->machine->runtime->functions.names, name, (Tcl_Size)strlen(name));
    const Call call = {task, &task->meter, args, count, number, false};
    if (number != NAME_ABSENT) {
        return apply(&call, false);
    }
    HostFunction *const function = host_function_find(task->machine, name);
    return function == NULL ? VALUE_NONE : host_function_call(&call, function);
}

/* Makes a list of arguments the call's own, since a function may edit the first. */
static bool own_arguments(Task *task, Value *list)
{
    return operate_check_splice(task, *list) && list_reserve(&task->meter, list, 0);
}

Flow call_builtin_host(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    const char *const name =
        text_bytes(frame->program->constants.items[at->c / REGISTER_SIZE].text);
    Value *const args = frame_register(frame, at->b);
    const Value result = own_arguments(task, args)
                             ? call_builtin_named(task, name, args->list->items, args->list->length)
                             : VALUE_FAILED;
    frame_use_up(frame, at->b);
    return call_finish(task,
                       result.type != TYPE_NONE ? result : refuse_unknown(&task->meter, name));
}

NEVER_INLINE Flow call_builtin_checked(Task *task, Tcl_Size function, Register first,
                                       Tcl_Size count)
{
    Frame *const frame = task->frame;
    Call call = {task, &task->meter, frame_register(frame, first), count, function, false};
    if (UNLIKELY(count == CALL_SPREAD)) {
        if (!own_arguments(task, call.args)) {
            frame_use_up(frame, first);
            return FLOW_FAULT;
        }
        call.count = call.args->list->length;
        call.args = call.args->list->items;
    }
    const Value result = apply(&call, true);
    frame_clear(frame, first, first + (count == CALL_SPREAD ? 1 : count) * REGISTER_SIZE);
    return call_finish(task, result);
}

Flow call_builtin(Task *task, const Instruction *at)
{
    const Machine *const machine = task->machine;
    Frame *const frame = task->frame;
    const Call call = {task,
                       &task->meter,
                       frame_register(frame, at->b),
                       at->c >> CALL_SHIFT,
                       at->c & CALL_NUMBER_MASK,
                       false};
    const Gate *const gate = &machine->runtime->gates[call.function];
    unsigned passes = call.count < GATE_COUNTS ? gate->counts >> call.count : 0;
    const Tcl_Size typed = call.count < gate->typed ? call.count : gate->typed;
    for (Tcl_Size i = 0; i < typed && (passes & 1) != 0; i++) {
        passes = (unsigned)gate->types[i] >> type_number(call.args[i].type);
    }
    if (UNLIKELY((passes & 1) == 0 || machine->diversions[call.function] != 0 ||
                 !task_owes_little(task) || memory_cap_is_reached(task))) {
        return call_builtin_checked(task, call.function, at->b, call.count);
    }
    const Value result =
        gate->edits ? call_editing(&call, gate->proc) : call_plain(&call, gate->proc);
    for (Tcl_Size i = 0; i < call.count; i++) {
        frame_release(frame, value_take(&call.args[i]));
    }
    return call_finish(task, result);
}

Flow call_builtin_unary(Task *task, const Instruction *at)
{
    Value argument = frame_take(task->frame, at->b);
    const Value result = apply(&(Call){task, &task->meter, &argument, 1, at->c, false}, false);
    value_release(argument);
    return call_finish(task, result);
}
