#include "vm/call.h"

#include "value/builder.h"
#include "value/list.h"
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

static bool fits(char letter, Type type)
{
    return letter == 'a' || type == signature_type(letter) || (letter == 'n' && type == TYPE_FLOAT);
}

static Value check_arguments(const Call *call, const Signature *signature)
{
    if (call->count < signature->least ||
        (signature->most != ANY_NUMBER && call->count > signature->most)) {
        return refuse_count(call->meter, signature, call->count);
    }
    for (Tcl_Size i = 0; i < call->count && signature->types[i] != '\0'; i++) {
        if (!fits(signature->types[i], call->args[i].type)) {
            return refuse_type(call->meter, signature, i, call->args[i]);
        }
    }
    return VALUE_NONE;
}

/* Lends the function the reference that its result is about to replace. */
static Value call_editing(const Call *call, const Builtin *builtin)
{
    Value *const home = operate_find_home(call->task, call->task->frame->at, call->args[0]);
    if (home == NULL) {
        return builtin->proc(call);
    }
    value_release(value_take(home));
    const Value result = builtin->proc(call);
    *home = value_retain(value_failed(result) ? call->args[0] : result);
    return result;
}

static Value apply(const Call *call, const Builtin *builtin)
{
    if (value_failed(check_arguments(call, &builtin->signature))) {
        return VALUE_FAILED;
    }
    return builtin->style == BUILTIN_EDITS ? call_editing(call, builtin) : builtin->proc(call);
}

static Value apply_to_list(Task *task, const Builtin *builtin, Value *list)
{
    if (!operate_check_splice(task, *list) || !list_reserve(&task->meter, list, 0)) {
        return VALUE_FAILED;
    }
    return apply(&(Call){task, &task->meter, list->list->items, list->list->length}, builtin);
}

Flow call_function(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    const Builtin *const builtin =
        runtime_builtin(task->machine->runtime, at->c & CALL_NUMBER_MASK);
    const Tcl_Size count = at->c >> CALL_SHIFT;
    Value *const args = frame_register(frame, at->b);
    const Value result = count == CALL_SPREAD
                             ? apply_to_list(task, builtin, args)
                             : apply(&(Call){task, &task->meter, args, count}, builtin);
    frame_clear(frame, at->b, at->b + (count == CALL_SPREAD ? 1 : count) * REGISTER_SIZE);
    return call_finish(task, result);
}

Flow call_finish(Task *task, TAKEN Value result)
{
    if (!operate_deliver(task->frame, task->frame->at, result)) {
        return FLOW_FAULT;
    }
    task->frame->at++;
    return FLOW_RUN;
}
