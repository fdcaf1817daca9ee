#include "command/bindings.h"

#include "command/script.h"
#include "value/declared.h"
#include "value/list.h"
#include "value/map.h"
#include "vm/report.h"

#include <string.h>

/* A word such as `n:int`. */
typedef struct {
    Tcl_Obj *word;
    Tcl_Size name_size;
    Declared type;
    Tcl_Size variable; /* NAME_ABSENT if the code does not mention it */
} Binding;

static Tcl_Interp *interp_of(const Task *task)
{
    return task->machine->runtime->interp;
}

static Value name_of(const Binding *binding)
{
    return text_from_bytes(binding->word->bytes, binding->name_size);
}

static int parse_binding(const Task *task, Tcl_Obj *word, Binding *binding)
{
    const char *const text = text_bytes(word);
    const Tcl_Size size = (Tcl_Size)strcspn(text, ":");
    binding->word = word;
    binding->name_size = size;
    binding->variable = names_find(&task->bottom->program->variable_names, text, size);
    if (binding->variable == NAME_ABSENT && !lexer_is_name(text, size)) {
        Tcl_SetObjResult(
            interp_of(task),
            Tcl_ObjPrintf("bad variable \"%s\": must be name or name:type, with a name "
                          "that MOO allows",
                          text));
        Tcl_SetErrorCode(interp_of(task), "MOO", "E_INVARG", (char *)NULL);
        return TCL_ERROR;
    }
    return declared_parse(interp_of(task), text[size] == ':' ? text + size + 1 : "str",
                          &binding->type);
}

/* The words of an option, safe from whatever a trace does to it; TYPE_NONE after an error. */
static Value borrow_words(const Task *task, Tcl_Obj *option)
{
    Tcl_Size count = 0;
    Tcl_Obj **words = NULL;
    if (Tcl_ListObjGetElements(interp_of(task), option, &count, &words) != TCL_OK) {
        return VALUE_NONE;
    }
    const Value list = list_reserved(count);
    for (Tcl_Size i = 0; i < count; i++) {
        list_push(list.list, text_from_obj(words[i]));
    }
    return list;
}

static void remember(Task *task, Value name, Value value)
{
    Meter meter;
    meter_init(&meter, task->meter.commons);
    map_put(&meter, &task->machine->kept, name, value_retain(value));
    fault_clear(&meter.fault);
}

static int bind(Task *task, const Binding *binding, Tcl_Obj *object, bool keep)
{
    const Value value = declared_convert(&task->meter, &binding->type, object, binding->word);
    if (value_failed(value)) {
        return fault_to_interp(&task->meter, interp_of(task));
    }
    if (keep) {
        const Value name = name_of(binding);
        remember(task, name, value);
        value_release(name);
    }
    if (binding->variable == NAME_ABSENT) {
        value_release(value);
    } else {
        value_store(frame_variable(task->bottom, binding->variable), value);
    }
    return TCL_OK;
}

static int enter_vars(Task *task, const List *words, bool keep)
{
    if (words->length % 2 != 0) {
        Tcl_SetObjResult(interp_of(task),
                         Tcl_ObjPrintf("missing value to go with \"%s\" in -vars",
                                       text_bytes(words->items[words->length - 1].text)));
        Tcl_SetErrorCode(interp_of(task), "TCL", "VALUE", "DICTIONARY", (char *)NULL);
        return TCL_ERROR;
    }
    for (Tcl_Size i = 0; i < words->length; i += 2) {
        Binding binding;
        if (parse_binding(task, words->items[i].text, &binding) != TCL_OK ||
            bind(task, &binding, words->items[i + 1].text, keep) != TCL_OK) {
            return TCL_ERROR;
        }
    }
    return TCL_OK;
}

/* Tcl has one error code for an unset variable, an array and a failed trace. */
static bool is_merely_unset(Tcl_Interp *interp, Tcl_Obj *name)
{
    const Value unset =
        text_from_obj(Tcl_ObjPrintf("can't read \"%s\": no such variable", text_bytes(name)));
    const bool same = text_compare(unset.text, Tcl_GetObjResult(interp), true) == 0;
    value_release(unset);
    return same;
}

static int enter_upvar(Task *task, const Binding *binding, bool keep)
{
    Tcl_Interp *const interp = interp_of(task);
    const Value name = name_of(binding);
    Tcl_Obj *const object = Tcl_ObjGetVar2(interp, name.text, NULL, TCL_LEAVE_ERR_MSG);
    int status = TCL_ERROR;
    if (object != NULL) {
        Tcl_IncrRefCount(object);
        status = bind(task, binding, object, keep);
        Tcl_DecrRefCount(object);
    } else if (is_merely_unset(interp, name.text)) {
        Tcl_ResetResult(interp);
        status = TCL_OK;
    }
    value_release(name);
    return status;
}

static int enter_upvars(Task *task, const List *words, bool keep)
{
    for (Tcl_Size i = 0; i < words->length; i++) {
        Binding binding;
        if (parse_binding(task, words->items[i].text, &binding) != TCL_OK ||
            enter_upvar(task, &binding, keep) != TCL_OK) {
            return TCL_ERROR;
        }
    }
    return TCL_OK;
}

static int enter_option(Task *task, Tcl_Obj *option, bool keep,
                        int (*enter)(Task *, const List *, bool))
{
    if (option == NULL) {
        return TCL_OK;
    }
    const Value words = borrow_words(task, option);
    const int status = words.type == TYPE_NONE ? TCL_ERROR : enter(task, words.list, keep);
    value_release(words);
    return status;
}

static Value variable_name(const Program *program, Tcl_Size variable)
{
    return text_from_c(program->variable_names.entries.items[variable].spelling);
}

/* The words of an option, good until a script runs. One that is no list is refused later. */
typedef struct {
    Tcl_Obj **items;
    Tcl_Size count;
    Tcl_Size stride; /* from one name to the next */
} Words;

static Words peek_words(Tcl_Obj *option, Tcl_Size stride)
{
    Words words = {.stride = stride};
    if (option != NULL) {
        Tcl_ListObjGetElements(NULL, option, &words.count, &words.items);
    }
    return words;
}

static bool has_capital(Words words)
{
    for (Tcl_Size i = 0; i < words.count; i += words.stride) {
        for (const char *at = text_bytes(words.items[i]); *at != '\0' && *at != ':'; at++) {
            if (*at >= 'A' && *at <= 'Z') {
                return true;
            }
        }
    }
    return false;
}

/* Adds the names to `seen`, and refuses one that is there in another case. */
static bool add_distinct(Meter *meter, Names *seen, Words words)
{
    for (Tcl_Size i = 0; i < words.count; i += words.stride) {
        const char *const name = text_bytes(words.items[i]);
        const Tcl_Size size = (Tcl_Size)strcspn(name, ":");
        const Tcl_Size number = names_add(seen, name, size);
        const char *const earlier = seen->entries.items[number].spelling;
        if (strncmp(earlier, name, (size_t)size) != 0) {
            const Value pair = LIST_OF(text_from_c(earlier), text_from_bytes(name, size));
            RAISE(meter, E_INVARG, "%v and %v would be one variable in MOO, which ignores case",
                  pair.list->items[0], pair.list->items[1]);
            value_release(pair);
            return false;
        }
    }
    return true;
}

static bool are_distinct(Meter *meter, Words vars, Words upvars)
{
    if (!has_capital(vars) && !has_capital(upvars)) {
        return true;
    }
    Names seen = {0};
    const bool distinct = add_distinct(meter, &seen, vars) && add_distinct(meter, &seen, upvars);
    names_free(&seen);
    return distinct;
}

/* A Tcl variable called `list` hides MOO's LIST even while it is unset. */
static void hide_predefined(Frame *frame, Words upvars)
{
    for (Tcl_Size i = 0; frame->program->presets.count > 0 && i < upvars.count; i++) {
        const char *const name = text_bytes(upvars.items[i]);
        const Tcl_Size variable =
            names_find(&frame->program->variable_names, name, (Tcl_Size)strcspn(name, ":"));
        if (variable != NAME_ABSENT) {
            value_store(frame_variable(frame, variable), VALUE_NONE);
        }
    }
}

int bindings_enter(Task *task, const Bindings *bindings)
{
    const Program *const program = task->bottom->program;
    const Words upvars = peek_words(bindings->upvar, 1);
    if (!are_distinct(&task->meter, peek_words(bindings->vars, 2), upvars)) {
        return fault_to_interp(&task->meter, interp_of(task));
    }
    hide_predefined(task->bottom, upvars);
    for (Tcl_Size i = 0; bindings->keep && i < program->variables.count; i++) {
        const Value name = variable_name(program, i);
        const MapNode *const kept = map_find(task->machine->kept.map, name);
        if (kept != NULL) {
            value_store(frame_variable(task->bottom, i), value_retain(kept->value));
        }
        value_release(name);
    }
    if (enter_option(task, bindings->vars, bindings->keep, enter_vars) != TCL_OK ||
        enter_option(task, bindings->upvar, bindings->keep, enter_upvars) != TCL_OK) {
        return TCL_ERROR;
    }
    return bindings->upvar == NULL ? TCL_OK : script_allow_unassigned(task);
}

static bool was_assigned(const Task *task, Tcl_Size variable)
{
    return variable != NAME_ABSENT &&
           task->bottom->program->variables.items[variable].is_assigned &&
           frame_variable(task->bottom, variable)->type != TYPE_NONE;
}

void bindings_keep(Task *task, const Bindings *bindings)
{
    const Program *const program = task->bottom->program;
    for (Tcl_Size i = 0; bindings->keep && i < program->variables.count; i++) {
        if (was_assigned(task, i)) {
            const Value name = variable_name(program, i);
            remember(task, name, *frame_variable(task->bottom, i));
            value_release(name);
        }
    }
}

/* Adds a name and its Tcl value to `pairs`, if the code may have changed the variable. */
static int export_binding(Task *task, Tcl_Obj *word, List *pairs)
{
    Binding binding;
    if (parse_binding(task, word, &binding) != TCL_OK) {
        return TCL_ERROR;
    }
    if (was_assigned(task, binding.variable)) {
        Tcl_Obj *const object = declared_export(&task->meter, &binding.type,
                                                *frame_variable(task->bottom, binding.variable));
        if (object == NULL) {
            return fault_to_interp(&task->meter, interp_of(task));
        }
        list_push(pairs, name_of(&binding));
        list_push(pairs, text_borrow(object));
    }
    return TCL_OK;
}

/* Converts them all first, so that a value which Tcl cannot take changes no variable. */
static int write_upvars(Task *task, const List *words, bool keep)
{
    (void)keep;
    const Value pairs = list_new(&task->meter, 2 * (int64_t)words->length);
    if (value_failed(pairs)) {
        return fault_to_interp(&task->meter, interp_of(task));
    }
    int status = TCL_OK;
    for (Tcl_Size i = 0; i < words->length && status == TCL_OK; i++) {
        status = export_binding(task, words->items[i].text, pairs.list);
    }
    for (Tcl_Size i = 0; i < pairs.list->length && status == TCL_OK; i += 2) {
        const Value *const pair = &pairs.list->items[i];
        if (Tcl_ObjSetVar2(interp_of(task), pair[0].text, NULL, pair[1].text, TCL_LEAVE_ERR_MSG) ==
            NULL) {
            status = TCL_ERROR;
        }
    }
    value_release(pairs);
    return status;
}

int bindings_write_back(Task *task, const Bindings *bindings)
{
    return enter_option(task, bindings->upvar, false, write_upvars);
}

/* The type that would have suited a string in an operation on `operands`, or NULL. */
static const char *better_type(Tcl_Obj *string, const List *operands)
{
    bool is_involved = false;
    Type partner = TYPE_NONE;
    for (Tcl_Size i = 0; i < operands->length; i++) {
        const Value operand = operands->items[i];
        is_involved = is_involved || value_is_same(operand, text_borrow(string));
        partner = operand.type == TYPE_INT || operand.type == TYPE_FLOAT ? operand.type : partner;
    }
    double real = 0.0;
    Tcl_WideInt integer = 0;
    if (!is_involved ||
        (partner == TYPE_NONE && Tcl_GetDoubleFromObj(NULL, string, &real) != TCL_OK)) {
        return NULL;
    }
    const bool is_float =
        partner == TYPE_FLOAT ||
        (partner == TYPE_NONE && Tcl_GetWideIntFromObj(NULL, string, &integer) != TCL_OK);
    return is_float ? "float" : "int";
}

/* Looks among the names in an option, every `stride` words, for one that was given no type. */
static Value hint_from(const Task *task, Tcl_Obj *option, Tcl_Size stride)
{
    const Value words = option == NULL ? VALUE_NONE : list_borrow(option);
    const Tcl_Size count = words.type == TYPE_LIST ? words.list->length : 0;
    const List *const operands = task->outcome.list->items[REPORT_OPERANDS].list;
    Value hint = VALUE_NONE;
    for (Tcl_Size i = 0; i < count && hint.type == TYPE_NONE; i += stride) {
        const char *const name = text_bytes(words.list->strings[i]);
        const Tcl_Size variable =
            names_find(&task->bottom->program->variable_names, name, (Tcl_Size)strlen(name));
        const Value value =
            variable == NAME_ABSENT ? VALUE_NONE : *frame_variable(task->bottom, variable);
        const char *const type = value.type == TYPE_STR ? better_type(value.text, operands) : NULL;
        if (type != NULL) {
            hint = text_from_obj(Tcl_ObjPrintf(
                "; \"%s\" came from Tcl as a string, so declare it as %s:%s", name, name, type));
        }
    }
    value_release(words);
    return hint;
}

Value bindings_hint(const Task *task, const Bindings *bindings)
{
    const Value code = task->outcome.list->items[REPORT_CODE];
    if (code.type != TYPE_ERR || code.integer != E_TYPE) {
        return VALUE_NONE;
    }
    const Value hint = hint_from(task, bindings->vars, 2);
    return hint.type != TYPE_NONE ? hint : hint_from(task, bindings->upvar, 1);
}
