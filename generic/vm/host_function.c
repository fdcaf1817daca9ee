#include "vm/host_function.h"

#include "value/list.h"
#include "vm/task.h"

HostFunction *host_function_new(Tcl_Obj *name, Tcl_Obj *prefix, Tcl_Size count)
{
    HostFunction *const function = memory_new(sizeof *function + (size_t)count * sizeof(Declared));
    function->references = 1;
    function->count = count;
    machine_set_word(&function->name, name);
    machine_set_word(&function->prefix, prefix);
    return function;
}

void host_function_release(TAKEN HostFunction *function)
{
    if (function != NULL && --function->references == 0) {
        Tcl_DecrRefCount(function->name);
        Tcl_DecrRefCount(function->prefix);
        free(function);
    }
}

void host_function_install(Machine *machine, TAKEN HostFunction *function)
{
    const Tcl_Size size = text_size(function->name);
    const Tcl_Size number = names_add(&machine->host_names, function->name->bytes, size);
    const Tcl_Size replaced =
        names_find(&machine->runtime->functions.names, function->name->bytes, size);
    if (number == machine->host_functions.count) {
        ARRAY_PUSH(machine->host_functions, NULL);
    }
    host_function_release(machine->host_functions.items[number]);
    machine->host_functions.items[number] = function;
    if (replaced != NAME_ABSENT) {
        machine->diversions[replaced] |= DIVERT_HOST;
    }
}

BORROWED HostFunction *host_function_find(const Machine *machine, const char *name)
{
    const Tcl_Size number = names_find(&machine->host_names, name, (Tcl_Size)strlen(name));
    return number == NAME_ABSENT ? NULL : machine->host_functions.items[number];
}

void host_function_copy_all(Machine *to, const Machine *from)
{
    for (Tcl_Size i = 0; i < from->host_functions.count; i++) {
        from->host_functions.items[i]->references++;
        host_function_install(to, from->host_functions.items[i]);
    }
}

void host_function_free_all(Machine *machine)
{
    for (Tcl_Size i = 0; i < machine->host_functions.count; i++) {
        host_function_release(machine->host_functions.items[i]);
    }
    free(machine->host_functions.items);
    names_free(&machine->host_names);
}

static bool export_arguments(const Call *call, const HostFunction *function, Tcl_Obj *words)
{
    const Value name = text_borrow(function->name);
    if (call->count != function->count) {
        return REFUSE(call->meter, E_ARGS, "%s() got %v and takes %v", name, value_int(call->count),
                      value_int(function->count));
    }
    for (Tcl_Size i = 0; i < call->count; i++) {
        const Value fits = declared_admits(call->meter, &function->parameters[i], call->args[i]);
        if (value_failed(fits) ||
            (fits.integer == 0 &&
             !REFUSE(call->meter, E_TYPE, "args[%v] of %s() is not of its declared type: %v",
                     value_int(i + 1), name, call->args[i]))) {
            return false;
        }
        Tcl_Obj *const word = declared_export(call->meter, &function->parameters[i], call->args[i]);
        if (word == NULL) {
            return false;
        }
        Tcl_ListObjAppendElement(NULL, words, word);
        Tcl_DecrRefCount(word);
    }
    return true;
}

/* The MOO error that a Tcl error names in its errorCode, else E_EXEC. */
static ErrorCode error_code_of(Tcl_Interp *interp, int status)
{
    const Value words = machine_error_code(interp, status);
    ErrorCode code = E_EXEC;
    if (words.list->length >= 2 && strcmp(text_bytes(list_at(words.list, 0).text), "MOO") == 0) {
        Tcl_Obj *const name = list_at(words.list, 1).text;
        error_named(text_bytes(name), text_size(name), &code);
    }
    value_release(words);
    return code;
}

static Value import_result(const Call *call, const HostFunction *function, int status)
{
    Tcl_Interp *const interp = call->task->machine->runtime->interp;
    if (Tcl_LimitExceeded(interp) || Tcl_InterpDeleted(interp) ||
        machine_was_canceled(interp, status) || Tcl_Canceled(interp, TCL_LEAVE_ERR_MSG) != TCL_OK) {
        return STOP(call->meter, LIMIT_HOST, "Task stopped by its host");
    }
    const Value answer = text_from_obj(Tcl_GetObjResult(interp));
    const ErrorCode code = status == TCL_OK ? E_NONE : error_code_of(interp, status);
    Tcl_ResetResult(interp);
    if (status != TCL_OK) {
        return fault_custom(call->meter, value_err(code), answer, value_int(0));
    }
    const Value subject =
        text_from_obj(Tcl_ObjPrintf("the result of %s()", text_bytes(function->name)));
    const Value result = function->has_result ? declared_convert(call->meter, &function->result,
                                                                 answer.text, subject.text)
                                              : value_int(0);
    value_release(subject);
    value_release(answer);
    return result;
}

Value host_function_call(const Call *call, HostFunction *function)
{
    const Value words = text_from_obj(Tcl_NewObj());
    Value result = VALUE_FAILED;
    function->references++;
    if (export_arguments(call, function, words.text)) {
        Tcl_Size count = 0;
        Tcl_Obj **items = NULL;
        Tcl_ListObjGetElements(NULL, words.text, &count, &items);
        result = import_result(
            call, function, machine_call_back(call->task->machine, function->prefix, count, items));
    }
    host_function_release(function);
    value_release(words);
    /* The host may have taken any time at all. */
    return value_if(task_is_in_time(call->task), result);
}
