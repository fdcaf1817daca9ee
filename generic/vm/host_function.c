#include "vm/host_function.h"

#include "value/fields.h"
#include "value/list.h"
#include "value/platform.h"
#include "vm/call_builtin.h"

#include <math.h>

enum {
    MOST_STACK_BYTES = 8000
};

HostFunction *host_function_new(Tcl_Obj *name, Tcl_Obj *prefix, Tcl_Size count)
{
    HostFunction *const function =
        memory_new(sizeof *function + (size_t)count * sizeof(HostParameter));
    function->letters = memory_new((size_t)count + 1);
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
        free(function->letters);
        free(function);
    }
}

static char letter_of(const Declared *type)
{
    for (const char *letter = "ifsoelmb"; *letter != '\0'; letter++) {
        if (signature_type(*letter) == declared_type(type)) {
            return *letter;
        }
    }
    return 'a';
}

/* A position whose parameter depends on the number of arguments is shown as taking any type. */
static void sign(HostFunction *function)
{
    Tcl_Size certain = function->count;
    Tcl_Size leading = 0;
    int least = 0;
    int most = 0;
    for (Tcl_Size i = 0; i < function->count; i++) {
        const ParameterKind kind = function->parameters[i].kind;
        if (kind == PARAMETER_REST) {
            certain = i < certain ? i : certain;
            continue;
        }
        if (kind == PARAMETER_REQUIRED) {
            least++;
            leading += leading == i;
            certain = leading > i ? certain : leading;
        }
        most++;
    }
    for (Tcl_Size i = 0; i < most; i++) {
        function->letters[i] = 'a';
        if (i < certain) {
            function->letters[i] = letter_of(&function->parameters[i].type);
        }
    }
    function->signature =
        (Signature){text_bytes(function->name), least, most < function->count ? ANY_NUMBER : most,
                    function->letters};
}

void host_function_install(Machine *machine, TAKEN HostFunction *function)
{
    sign(function);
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

static bool export_argument(const Call *call, const HostFunction *function, const Declared *type,
                            Tcl_Size index, Tcl_Obj *words)
{
    const Value fits = declared_admits(call->meter, type, call->args[index]);
    if (value_failed(fits) ||
        (fits.integer == 0 &&
         !REFUSE(call->meter, E_TYPE, "args[%v] of %s() is not of its declared type: %v",
                 value_int(index + 1), text_borrow(function->name), call->args[index]))) {
        return false;
    }
    Tcl_Obj *const word = declared_export(call->meter, type, call->args[index]);
    if (word == NULL) {
        return false;
    }
    Tcl_ListObjAppendElement(NULL, words, word);
    Tcl_DecrRefCount(word);
    return true;
}

/* Spare arguments go to the optional parameters from the left, and what remains to the rest. */
static bool export_arguments(const Call *call, const HostFunction *function, Tcl_Obj *words)
{
    const Tcl_Size single = (Tcl_Size)strlen(function->letters);
    const Tcl_Size rest = call->count > single ? call->count - single : 0;
    Tcl_Size spare = call->count - rest - function->signature.least;
    Tcl_Size next = 0;
    for (Tcl_Size i = 0; i < function->count; i++) {
        const HostParameter *const parameter = &function->parameters[i];
        Tcl_Size share = parameter->kind == PARAMETER_REST ? rest : 1;
        if (parameter->kind == PARAMETER_OPTIONAL && spare-- <= 0) {
            share = 0;
        }
        for (; share > 0; share--) {
            if (!export_argument(call, function, &parameter->type, next++, words)) {
                return false;
            }
        }
    }
    return true;
}

static Tcl_Obj *new_context(const Task *task)
{
    const Machine *const machine = task->machine;
    const int64_t cap = machine->settings.memory;
    const int64_t longest = task->meter.sizes.string;
    const double seconds = task->budget.seconds == 0.0
                               ? HUGE_VAL
                               : fmax(0.0, task->deadline - platform_steady_seconds());
    Tcl_Obj *const world = Tcl_NewObj();
    Tcl_Obj *const context = Tcl_NewDictObj();
    if (machine->command != NULL) {
        Tcl_GetCommandFullName(machine->runtime->interp, machine->command, world);
    }
    field_put(context, "world", world);
    field_put(context, "programmer", field_new_id(task->frame->programmer));
    field_put(context, "player", field_new_id(task->frame->player));
    field_put(context, "seconds", Tcl_NewDoubleObj(seconds));
    field_put(context, "bytes", Tcl_NewWideIntObj(cap > 0 && cap < longest ? cap : longest));
    return context;
}

static bool may_call(const Call *call, const HostFunction *function)
{
    const ObjectId programmer = call->task->frame->programmer;
    return !value_failed(call_builtin_check(call, &function->signature)) &&
           (!function->needs_wizard || world_is_wizard(call->task->machine->world, programmer) ||
            REFUSE(call->meter, E_PERM, "%s() is for wizards, and %v is not one",
                   text_borrow(function->name), value_obj(programmer)));
}

static bool has_word(const List *words, Tcl_Size index, const char *word)
{
    return index < words->length && strcmp(text_bytes(list_at(words, index).text), word) == 0;
}

static Value return_option(Value options, const char *name, TAKEN Value otherwise)
{
    const Value key = text_from_c(name);
    Tcl_Obj *found = NULL;
    Tcl_DictObjGet(NULL, options.text, key.text, &found);
    value_release(key);
    if (found != NULL) {
        value_store(&otherwise, text_from_obj(found));
    }
    return otherwise;
}

static Value code_text(const List *words)
{
    const Value text = text_from_obj(Tcl_NewObj());
    for (Tcl_Size i = 0; i < words->length; i++) {
        Tcl_ListObjAppendElement(NULL, text.text, list_at(words, i).text);
    }
    text_bytes(text.text);
    return text;
}

/* An error that has come through another `eval` keeps the code that it began with. */
static Value cause_of(Tcl_Interp *interp, int status, const List *words)
{
    const Value options = text_from_obj(Tcl_GetReturnOptions(interp, status));
    const Value code = code_text(words);
    const Value info = return_option(options, "-errorinfo", text_from_c(""));
    /* Each `eval` on the way out repeats it, which for endless re-entry would take seconds. */
    Tcl_Obj *const stack = Tcl_NewObj();
    Tcl_AppendLimitedToObj(stack, text_bytes(info.text), text_size(info.text), MOST_STACK_BYTES,
                           NULL);
    const Value cause =
        LIST_OF(has_word(words, 0, "MOO") ? return_option(options, "-hostcode", code) : code,
                text_from_obj(stack));
    value_release(info);
    value_release(options);
    return cause;
}

/* Raises the MOO error that a Tcl error names, as in {MOO E_PERM VALUE #3}, else E_EXEC. */
static Value import_error(const Call *call, int status)
{
    Tcl_Interp *const interp = call->task->machine->runtime->interp;
    const Value words = machine_error_code(interp, status);
    ErrorCode code = E_EXEC;
    Value datum = value_int(0);
    if (has_word(words.list, 0, "MOO") && words.list->length >= 2) {
        Tcl_Obj *const name = list_at(words.list, 1).text;
        error_named(text_bytes(name), text_size(name), &code);
    }
    const Value message = text_from_obj(Tcl_GetObjResult(interp));
    const Value cause = code == E_EXEC ? cause_of(interp, status, words.list) : VALUE_NONE;
    Tcl_ResetResult(interp);
    if (has_word(words.list, 0, "MOO") && has_word(words.list, 2, "VALUE") &&
        words.list->length == 4) {
        const Value subject = text_from_c("the VALUE of an error");
        datum = declared_convert(call->meter, &(Declared){{DECLARED_LITERAL}},
                                 list_at(words.list, 3).text, subject.text);
        value_release(subject);
    }
    if (!value_failed(datum)) {
        fault_custom(call->meter, value_err(code), value_retain(message), datum);
        call->meter->fault.cause = value_retain(cause);
    }
    value_release(cause);
    value_release(message);
    value_release(words);
    return VALUE_FAILED;
}

static Value import_result(const Call *call, const HostFunction *function, int status)
{
    Tcl_Interp *const interp = call->task->machine->runtime->interp;
    if (Tcl_LimitExceeded(interp) || Tcl_InterpDeleted(interp) ||
        machine_was_canceled(interp, status) || Tcl_Canceled(interp, TCL_LEAVE_ERR_MSG) != TCL_OK) {
        return STOP(call->meter, LIMIT_HOST, "Task stopped by its host");
    }
    if (status != TCL_OK) {
        return import_error(call, status);
    }
    const Value answer = text_from_obj(Tcl_GetObjResult(interp));
    Tcl_ResetResult(interp);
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
    if (function->takes_context) {
        Tcl_ListObjAppendElement(NULL, words.text, new_context(call->task));
    }
    if (may_call(call, function) && export_arguments(call, function, words.text)) {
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
