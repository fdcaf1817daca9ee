#include "assign/location.h"

#include "assign/hold.h"
#include "assign/problem.h"
#include "assign/setter.h"
#include "assign/update.h"

void location_begin(Location *location, TAKEN Place *place)
{
    *location = (Location){
        .place = place,
        .variable = {hold(place->variable.name), hold(place->variable.key)},
        .selectors_left = place->selectors.count,
    };
}

void location_end(Location *location)
{
    for (Tcl_Size i = 0; i < location->steps.count; i++) {
        hold_end(location->steps.items[i].key);
    }
    free(location->steps.items);
    hold_end(location->root);
    hold_end(location->getter);
    variable_end(&location->variable);
    place_release(location->place);
}

/* From operands to steps */

/* A step for each index or key. */
static int add_path(Tcl_Interp *interp, Location *location, StepKind kind, Tcl_Size count,
                    Tcl_Obj *const operands[])
{
    for (Tcl_Size i = 0; i < count; i++) {
        Step step = {.kind = kind, .creates = i + 1 < count};
        if (kind == STEP_KEY) {
            step.key = hold(operands[i]);
        } else if (subscript_read(interp, operands[i], &step.first) != TCL_OK) {
            return TCL_ERROR;
        }
        ARRAY_PUSH(location->steps, step);
    }
    return TCL_OK;
}

static int add_range(Tcl_Interp *interp, Location *location, StepKind kind, Tcl_Obj *const ends[2])
{
    Step step = {.kind = kind};
    if (subscript_read(interp, ends[0], &step.first) != TCL_OK ||
        subscript_read(interp, ends[1], &step.last) != TCL_OK) {
        return TCL_ERROR;
    }
    ARRAY_PUSH(location->steps, step);
    return TCL_OK;
}

static int add_steps(Tcl_Interp *interp, Location *location, const Accessor *accessor,
                     Tcl_Obj *list)
{
    Tcl_Size count;
    Tcl_Obj **operands;
    if (Tcl_ListObjGetElements(interp, list, &count, &operands) != TCL_OK) {
        return TCL_ERROR;
    }
    if (accessor->operands >= 0 && count != accessor->operands) {
        return place_wrong_operands(interp, accessor);
    }
    /* As for lindex, a lone operand that is no index may be a list of them. */
    if (accessor->kind == STEP_ELEMENT && count == 1 &&
        subscript_read(NULL, operands[0], &(Subscript){0}) != TCL_OK) {
        Tcl_ListObjGetElements(NULL, operands[0], &count, &operands);
    }
    const bool is_range = accessor->kind == STEP_SUBLIST || accessor->kind == STEP_SUBSTRING;
    if ((is_range ? 1 : count) > NESTING_LIMIT - location->steps.count) {
        return problem_too_deep(interp, "places");
    }
    return is_range ? add_range(interp, location, accessor->kind, operands)
                    : add_path(interp, location, accessor->kind, count, operands);
}

/* Opening. Each callback's first datum is the Location. */

static Tcl_NRPostProc after_operands;

static const Selector *current_selector(const Location *location)
{
    return &location->place->selectors.items[location->selectors_left - 1];
}

static int substitute_operands(void *data[], Tcl_Interp *interp, int code)
{
    Location *const location = data[0];
    if (code != TCL_OK || location->selectors_left == 0) {
        return code;
    }
    const Words *const operands = &current_selector(location)->operands;
    if (operands->may_run_code) {
        location->root_is_current = false;
    }
    Tcl_NRAddCallback(interp, after_operands, location, NULL, NULL, NULL);
    return words_substitute_nr(interp, operands);
}

static int after_operands(void *data[], Tcl_Interp *interp, int code)
{
    Location *const location = data[0];
    if (code != TCL_OK) {
        return code;
    }
    Tcl_Obj *const operands = hold_result(interp);
    code = add_steps(interp, location, current_selector(location)->accessor, operands);
    hold_end(operands);
    location->selectors_left--;
    return substitute_operands(data, interp, code);
}

static int name_root(Tcl_Interp *interp, Location *location, Tcl_Obj *list)
{
    Tcl_Size count;
    Tcl_Obj **words;
    if (Tcl_ListObjGetElements(interp, list, &count, &words) != TCL_OK) {
        return TCL_ERROR;
    }
    if (location->variable.name != NULL) {
        if (count > 0) {
            hold_instead(&location->variable.key, words[0]);
        }
    } else if (count > 0) {
        location->getter = hold(Tcl_NewListObj(count, words));
    } else {
        return problem_raise(interp, "E_INVARG",
                             Tcl_NewStringObj("bad place: its command expands to no words", -1));
    }
    return TCL_OK;
}

static int apply_selectors_nr(Tcl_Interp *interp, Location *location)
{
    if (location->selectors_left == 0) {
        return TCL_OK;
    }
    Tcl_NRAddCallback(interp, substitute_operands, location, NULL, NULL, NULL);
    return location_fetch_nr(interp, location);
}

static int after_root_words(void *data[], Tcl_Interp *interp, int code)
{
    Location *const location = data[0];
    if (code != TCL_OK) {
        return code;
    }
    Tcl_Obj *const words = hold_result(interp);
    code = name_root(interp, location, words);
    hold_end(words);
    return code == TCL_OK ? apply_selectors_nr(interp, location) : code;
}

int location_open_nr(Tcl_Interp *interp, Location *location)
{
    const Words *const words = &location->place->root_words;
    if (words->script == NULL && words->plain.count == 0) {
        return apply_selectors_nr(interp, location);
    }
    Tcl_NRAddCallback(interp, after_root_words, location, NULL, NULL, NULL);
    return words_substitute_nr(interp, words);
}

/* Reading */

static int after_getter(void *data[], Tcl_Interp *interp, int code)
{
    Location *const location = data[0];
    hold_end(data[1]);
    if (code == TCL_OK) {
        location->root = hold_result(interp);
    }
    return code;
}

int location_fetch_nr(Tcl_Interp *interp, Location *location)
{
    location_forget_root(location);
    if (location->getter != NULL) {
        /* A copy, because `info frame` and error traces hand the evaluated list to scripts. */
        Tcl_Obj *const command = hold(Tcl_DuplicateObj(location->getter));
        Tcl_NRAddCallback(interp, after_getter, location, command, NULL, NULL);
        return Tcl_NREvalObj(interp, command, 0);
    }
    location->root = hold(variable_read(interp, &location->variable));
    location->root_is_current = true;
    return location->root == NULL ? TCL_ERROR : TCL_OK;
}

Tcl_Obj *location_select(Tcl_Interp *interp, Location *location)
{
    return edit_read(interp, location->steps.items, location->steps.count, location->root);
}

void location_forget_root(Location *location)
{
    hold_instead(&location->root, NULL);
}

/* Writing */

static int store_whole_nr(Tcl_Interp *interp, const Location *location, Tcl_Obj *value)
{
    if (location->getter != NULL) {
        return setter_call_nr(interp, location->getter, value);
    }
    if (variable_require(interp, &location->variable) != TCL_OK) {
        return TCL_ERROR;
    }
    return update_whole(interp, &location->variable, value);
}

static int store_part_nr(Tcl_Interp *interp, Location *location, Tcl_Size count, Tcl_Obj *value)
{
    Step *const steps = location->steps.items;
    if (location->getter == NULL) {
        return update_part(interp, &location->variable, &location->root, location->root_is_current,
                           steps, count, value);
    }
    Edit edit;
    int code = edit_plan(interp, steps, count, location->root, value, false, &edit);
    if (code == TCL_OK) {
        if (Tcl_IsShared(location->root)) {
            hold_instead(&location->root, Tcl_DuplicateObj(location->root));
        }
        code = edit_apply(interp, &edit, location->root);
    }
    edit_end(&edit);
    return code == TCL_OK ? setter_call_nr(interp, location->getter, location->root) : code;
}

int location_store_nr(Tcl_Interp *interp, Location *location, const Step *further, Tcl_Obj *value)
{
    const Tcl_Size count = location->steps.count;
    if (further != NULL) {
        /* It goes just past the end, for this write only. */
        ARRAY_PUSH(location->steps, *further);
        location->steps.count = count;
        return store_part_nr(interp, location, count + 1, value);
    }
    return count == 0 ? store_whole_nr(interp, location, value)
                      : store_part_nr(interp, location, count, value);
}
