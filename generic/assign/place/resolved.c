#include "assign/place/resolved.h"

#include "assign/error.h"
#include "assign/hold.h"
#include "assign/place/set_variable.h"
#include "assign/place/setter.h"

void resolved_begin(ResolvedPlace *resolved, TAKEN Place *place)
{
    *resolved = (ResolvedPlace){
        .place = place,
        .variable = {hold(place->variable.name), hold(place->variable.key)},
        .selectors_left = place->selectors.count,
    };
}

void resolved_end(ResolvedPlace *resolved)
{
    for (Tcl_Size i = 0; i < resolved->steps.count; i++) {
        hold_end(resolved->steps.items[i].key);
    }
    free(resolved->steps.items);
    hold_end(resolved->root);
    hold_end(resolved->getter);
    variable_end(&resolved->variable);
    place_release(resolved->place);
}

/* From operands to steps */

/* A step for each index or key. */
static int add_path(Tcl_Interp *interp, ResolvedPlace *resolved, StepKind kind, Tcl_Size count,
                    Tcl_Obj *const operands[])
{
    for (Tcl_Size i = 0; i < count; i++) {
        Step step = {.kind = kind, .creates = i + 1 < count};
        if (kind == STEP_KEY) {
            step.key = hold(operands[i]);
        } else if (tcl_index_read(interp, operands[i], &step.first) != TCL_OK) {
            return TCL_ERROR;
        }
        ARRAY_PUSH(resolved->steps, step);
    }
    return TCL_OK;
}

static int add_range(Tcl_Interp *interp, ResolvedPlace *resolved, StepKind kind,
                     Tcl_Obj *const ends[2])
{
    Step step = {.kind = kind};
    if (tcl_index_read(interp, ends[0], &step.first) != TCL_OK ||
        tcl_index_read(interp, ends[1], &step.last) != TCL_OK) {
        return TCL_ERROR;
    }
    ARRAY_PUSH(resolved->steps, step);
    return TCL_OK;
}

static int add_steps(Tcl_Interp *interp, ResolvedPlace *resolved, const Accessor *accessor,
                     Tcl_Size count, Tcl_Obj **operands)
{
    if (accessor->operands >= 0 && count != accessor->operands) {
        return place_wrong_operands(interp, accessor);
    }
    /* As for lindex, a lone operand that is no index may be a list of them. */
    if (accessor->kind == STEP_ELEMENT && count == 1) {
        Step step = {.kind = STEP_ELEMENT};
        if (resolved->steps.count < NESTING_LIMIT &&
            tcl_index_read(NULL, operands[0], &step.first) == TCL_OK) {
            ARRAY_PUSH(resolved->steps, step);
            return TCL_OK;
        }
        Tcl_ListObjGetElements(NULL, operands[0], &count, &operands);
    }
    const bool is_range = accessor->kind == STEP_SUBLIST || accessor->kind == STEP_SUBSTRING;
    if ((is_range ? 1 : count) > NESTING_LIMIT - resolved->steps.count) {
        return error_too_deep(interp, "places");
    }
    return is_range ? add_range(interp, resolved, accessor->kind, operands)
                    : add_path(interp, resolved, accessor->kind, count, operands);
}

/* Opening. Each callback's first datum is the ResolvedPlace. */

static Tcl_NRPostProc after_operands;

static const Selector *current_selector(const ResolvedPlace *resolved)
{
    return &resolved->place->selectors.items[resolved->selectors_left - 1];
}

enum {
    FEW_OPERANDS = 8
};

static int note_command(void *resolved, Tcl_Interp *interp, int level, const char *text,
                        Tcl_Command command, int objc, Tcl_Obj *const objv[])
{
    (void)interp, (void)level, (void)text, (void)command, (void)objc, (void)objv;
    ((ResolvedPlace *)resolved)->root_is_current = false;
    return TCL_OK;
}

/* The current selector's operands are plain and few, so they need no list and no callback. */
static int add_plain_steps(Tcl_Interp *interp, ResolvedPlace *resolved)
{
    const Selector *const selector = current_selector(resolved);
    const Tcl_Size count = selector->operands.plain.count;
    Tcl_Obj *operands[FEW_OPERANDS] = {NULL};
    int code = TCL_OK;
    /* Seeing that no read trace runs a command costs far less than looking at the root again. */
    const Tcl_Trace witness = selector->operands.reads_variables
                                  ? Tcl_CreateObjTrace(interp, 0, TCL_ALLOW_INLINE_COMPILATION,
                                                       note_command, resolved, NULL)
                                  : NULL;
    for (Tcl_Size i = 0; i < count && code == TCL_OK; i++) {
        operands[i] = hold(word_value(interp, selector->operands.plain.items[i]));
        code = operands[i] == NULL ? TCL_ERROR : TCL_OK;
    }
    if (witness != NULL) {
        Tcl_DeleteTrace(interp, witness);
    }
    if (code == TCL_OK) {
        code = add_steps(interp, resolved, selector->accessor, count, operands);
    }
    for (Tcl_Size i = 0; i < count; i++) {
        hold_end(operands[i]);
    }
    return code;
}

/* The current selector's operands are the list in the result. */
static int add_listed_steps(Tcl_Interp *interp, ResolvedPlace *resolved)
{
    Tcl_Obj *const list = hold_result(interp);
    Tcl_Size count;
    Tcl_Obj **operands;
    int code = Tcl_ListObjGetElements(interp, list, &count, &operands);
    if (code == TCL_OK) {
        code = add_steps(interp, resolved, current_selector(resolved)->accessor, count, operands);
    }
    hold_end(list);
    return code;
}

static int substitute_operands(void *data[], Tcl_Interp *interp, int code)
{
    ResolvedPlace *const resolved = data[0];
    for (; code == TCL_OK && resolved->selectors_left > 0; resolved->selectors_left--) {
        const Substitution *const operands = &current_selector(resolved)->operands;
        if (operands->script != NULL || operands->plain.count > FEW_OPERANDS) {
            resolved->root_is_current = false;
        }
        if (operands->script != NULL) {
            Tcl_NRAddCallback(interp, after_operands, resolved, NULL, NULL, NULL);
            return substitution_run_nr(interp, operands);
        }
        if (operands->plain.count <= FEW_OPERANDS) {
            code = add_plain_steps(interp, resolved);
        } else {
            code = substitution_run_nr(interp, operands);
            code = code == TCL_OK ? add_listed_steps(interp, resolved) : code;
        }
    }
    return code;
}

static int after_operands(void *data[], Tcl_Interp *interp, int code)
{
    ResolvedPlace *const resolved = data[0];
    if (code != TCL_OK) {
        return code;
    }
    code = add_listed_steps(interp, resolved);
    resolved->selectors_left--;
    return substitute_operands(data, interp, code);
}

static int name_root(Tcl_Interp *interp, ResolvedPlace *resolved, Tcl_Obj *list)
{
    Tcl_Size count;
    Tcl_Obj **words;
    if (Tcl_ListObjGetElements(interp, list, &count, &words) != TCL_OK) {
        return TCL_ERROR;
    }
    if (resolved->place->root_is_set) {
        if (count != 1) {
            return error_raise(interp, "E_INVARG",
                               Tcl_NewStringObj("bad place: \"set\" must have one name", -1));
        }
        resolved->variable = variable_from_name(words[0]);
    } else if (resolved->variable.name != NULL) {
        if (count > 0) {
            hold_instead(&resolved->variable.key, words[0]);
        }
    } else if (count > 0) {
        resolved->getter = hold(Tcl_NewListObj(count, words));
    } else {
        return error_raise(interp, "E_INVARG",
                           Tcl_NewStringObj("bad place: its command expands to no words", -1));
    }
    return TCL_OK;
}

bool resolved_create_root(ResolvedPlace *resolved)
{
    const Place *const place = resolved->place;
    if (!resolved->creates_dict || place->selectors.count != 1 ||
        place->selectors.items[0].accessor->kind != STEP_KEY) {
        return false;
    }
    hold_instead(&resolved->root, Tcl_NewDictObj());
    return true;
}

static int apply_selectors_nr(Tcl_Interp *interp, ResolvedPlace *resolved)
{
    if (resolved->selectors_left == 0) {
        return TCL_OK;
    }
    if (resolved->getter != NULL) {
        Tcl_NRAddCallback(interp, substitute_operands, resolved, NULL, NULL, NULL);
        return resolved_fetch_nr(interp, resolved);
    }
    if (resolved_fetch_nr(interp, resolved) != TCL_OK) {
        if (!error_is(interp, (const char *[]){"MOO", "E_VARNF", NULL}) ||
            !resolved_create_root(resolved)) {
            return TCL_ERROR;
        }
        Tcl_ResetResult(interp);
    }
    return substitute_operands((void *[]){resolved}, interp, TCL_OK);
}

static int after_root_words(void *data[], Tcl_Interp *interp, int code)
{
    ResolvedPlace *const resolved = data[0];
    if (code != TCL_OK) {
        return code;
    }
    Tcl_Obj *const words = hold_result(interp);
    code = name_root(interp, resolved, words);
    hold_end(words);
    return code == TCL_OK ? apply_selectors_nr(interp, resolved) : code;
}

int resolved_open_nr(Tcl_Interp *interp, ResolvedPlace *resolved)
{
    const Substitution *const words = &resolved->place->root_words;
    if (words->script == NULL && words->plain.count == 0) {
        return apply_selectors_nr(interp, resolved);
    }
    if (words->script == NULL) {
        return after_root_words((void *[]){resolved}, interp, substitution_run_nr(interp, words));
    }
    Tcl_NRAddCallback(interp, after_root_words, resolved, NULL, NULL, NULL);
    return substitution_run_nr(interp, words);
}

/* Reading */

static int after_getter(void *data[], Tcl_Interp *interp, int code)
{
    ResolvedPlace *const resolved = data[0];
    hold_end(data[1]);
    if (code == TCL_OK) {
        resolved->root = hold_result(interp);
    }
    return code;
}

int resolved_fetch_nr(Tcl_Interp *interp, ResolvedPlace *resolved)
{
    resolved_forget_root(resolved);
    if (resolved->getter != NULL) {
        /* A copy, because `info frame` and error traces hand the evaluated list to scripts. */
        Tcl_Obj *const command = hold(Tcl_DuplicateObj(resolved->getter));
        Tcl_NRAddCallback(interp, after_getter, resolved, command, NULL, NULL);
        return Tcl_NREvalObj(interp, command, 0);
    }
    resolved->root = hold(variable_read(interp, &resolved->variable));
    resolved->root_is_current = true;
    return resolved->root == NULL ? TCL_ERROR : TCL_OK;
}

Tcl_Obj *resolved_select(Tcl_Interp *interp, ResolvedPlace *resolved)
{
    return edit_read(interp, resolved->steps.items, resolved->steps.count, resolved->root);
}

void resolved_forget_root(ResolvedPlace *resolved)
{
    hold_instead(&resolved->root, NULL);
}

/* Writing */

static int store_whole_nr(Tcl_Interp *interp, const ResolvedPlace *resolved, Tcl_Obj *value)
{
    if (resolved->getter != NULL) {
        return setter_call_nr(interp, resolved->getter, value);
    }
    if (variable_require(interp, &resolved->variable) != TCL_OK) {
        return TCL_ERROR;
    }
    return set_variable(interp, &resolved->variable, value);
}

static int store_part_nr(Tcl_Interp *interp, ResolvedPlace *resolved, Tcl_Size count,
                         Tcl_Obj *value)
{
    Step *const steps = resolved->steps.items;
    if (resolved->getter == NULL) {
        return set_variable_part(interp, &resolved->variable, &resolved->root,
                                 resolved->root_is_current, steps, count, value);
    }
    Edit edit;
    int code = edit_plan(interp, steps, count, resolved->root, value, false, &edit);
    if (code == TCL_OK) {
        if (Tcl_IsShared(resolved->root)) {
            hold_instead(&resolved->root, Tcl_DuplicateObj(resolved->root));
        }
        code = edit_apply(interp, &edit, resolved->root);
    }
    edit_end(&edit);
    return code == TCL_OK ? setter_call_nr(interp, resolved->getter, resolved->root) : code;
}

int resolved_store_nr(Tcl_Interp *interp, ResolvedPlace *resolved, const Step *further,
                      Tcl_Obj *value)
{
    const Tcl_Size count = resolved->steps.count;
    if (further != NULL) {
        /* It goes just past the end, for this write only. */
        ARRAY_PUSH(resolved->steps, *further);
        resolved->steps.count = count;
        return store_part_nr(interp, resolved, count + 1, value);
    }
    return count == 0 ? store_whole_nr(interp, resolved, value)
                      : store_part_nr(interp, resolved, count, value);
}
