#include "assign/or_and.h"

#include "assign/error.h"
#include "assign/hold.h"
#include "assign/inspect.h"

/* In the order of their names. */
enum {
    OPTION_NONEMPTY = 1,
    OPTION_VALUES = 2,
    OPTION_SETS = 4
};

typedef struct {
    bool is_or; /* and so ends early at a true result */
    unsigned options;
} Operator;

/* For each set of options. */
static const Operator or_operators[OPTION_SETS] = {{true, 0}, {true, 1}, {true, 2}, {true, 3}};
static const Operator and_operators[OPTION_SETS] = {{false, 0}, {false, 1}, {false, 2}, {false, 3}};

static Tcl_NRPostProc after_script;

/* NULL, which is a missing first value, is false, as in Dylan. */
static bool is_true(const Operator *logic, Tcl_Obj *value)
{
    return value != NULL &&
           !(logic->options & OPTION_NONEMPTY ? inspect_is_empty(value) : inspect_is_false(value));
}

/* The scripts are the command's own words, which last until it is done. */
static int run_script(Tcl_Interp *interp, const Operator *logic, Tcl_Obj *const *script,
                      Tcl_Obj *const *last)
{
    Tcl_NRAddCallback(interp, after_script, (void *)logic, (void *)script, (void *)last, NULL);
    return Tcl_NREvalObj(interp, *script, 0);
}

static int after_script(void *data[], Tcl_Interp *interp, int code)
{
    const Operator *const logic = data[0];
    Tcl_Obj *const *const script = data[1];
    Tcl_Obj *const *const last = data[2];
    if (code == TCL_ERROR) {
        return error_in_body(interp, logic->is_or ? "moo or" : "moo and");
    }
    if (code != TCL_OK || script == last) {
        return code;
    }

    Tcl_Obj *value = Tcl_GetObjResult(interp);
    if (logic->options & OPTION_VALUES) {
        /* An error replaces the result while Tcl is still reading it. */
        Tcl_Obj *const list = hold(value);
        code = inspect_first(interp, list, &value);
        hold_end(list);
        if (code != TCL_OK) {
            return code;
        }
    }
    if (is_true(logic, value) != logic->is_or) {
        return run_script(interp, logic, script + 1, last);
    }
    if (!logic->is_or) {
        Tcl_SetObjResult(interp, Tcl_NewIntObj(0));
    } else if (logic->options & OPTION_VALUES) {
        Tcl_SetObjResult(interp, Tcl_NewListObj(1, &value));
    }
    return TCL_OK;
}

/* A script that was built as a list may hold large values, so it is not asked for its text. */
static bool starts_with_dash(Tcl_Obj *word)
{
    if (word->bytes == NULL && inspect_form(word) == HELD_AS_LIST) {
        Tcl_ListObjIndex(NULL, word, 0, &word);
    }
    return word != NULL && *(word->bytes != NULL ? word->bytes : Tcl_GetString(word)) == '-';
}

static int start(Tcl_Interp *interp, const Operator variants[OPTION_SETS], int objc,
                 Tcl_Obj *const objv[])
{
    static const char *const names[] = {"-nonempty", "-values", NULL};
    unsigned options = 0;
    int first = 1;
    for (; first < objc && starts_with_dash(objv[first]); first++) {
        /* After one option, a word that is not the other is a script. */
        int index;
        if (Tcl_GetIndexFromObj(first == 1 ? interp : NULL, objv[first], names, "option", 0,
                                &index) != TCL_OK) {
            if (first == 1) {
                return TCL_ERROR;
            }
            break;
        }
        options |= 1U << index;
    }
    if (objc - first < 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "?-nonempty? ?-values? script script ?script ...?");
        return TCL_ERROR;
    }
    return run_script(interp, &variants[options], objv + first, objv + objc - 1);
}

int or_nr_command(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)client_data;
    return start(interp, or_operators, objc, objv);
}

int and_nr_command(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)client_data;
    return start(interp, and_operators, objc, objv);
}
