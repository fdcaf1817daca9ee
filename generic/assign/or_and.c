#include "assign/or_and.h"

#include "assign/error.h"
#include "assign/hold.h"

typedef struct {
    const char *name;
    bool deciding_truth; /* the truth that ends the command early */
    bool has_values;
} Operator;

/* Each without and with -values. */
static const Operator or_operators[] = {{"moo or", true, false}, {"moo or", true, true}};
static const Operator and_operators[] = {{"moo and", false, false}, {"moo and", false, true}};

static Tcl_NRPostProc after_script;

/* NULL, which is a missing first value, is false, as in Dylan. */
static bool is_true(Tcl_Obj *value)
{
    if (value == NULL) {
        return false;
    }
    int truth;
    if (Tcl_GetBooleanFromObj(NULL, value, &truth) == TCL_OK) {
        return truth != 0;
    }
    return *Tcl_GetString(value) != '\0';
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
        return error_in_body(interp, logic->name);
    }
    if (code != TCL_OK || script == last) {
        return code;
    }

    Tcl_Obj *const result = hold_result(interp);
    Tcl_Obj *value = result;
    if (logic->has_values && Tcl_ListObjIndex(interp, result, 0, &value) != TCL_OK) {
        hold_end(result);
        return TCL_ERROR;
    }
    if (is_true(value) != logic->deciding_truth) {
        hold_end(result);
        return run_script(interp, logic, script + 1, last);
    }
    if (!logic->deciding_truth) {
        Tcl_SetObjResult(interp, Tcl_NewIntObj(0));
    } else {
        Tcl_SetObjResult(interp, logic->has_values ? Tcl_NewListObj(1, &value) : value);
    }
    hold_end(result);
    return TCL_OK;
}

static int start(Tcl_Interp *interp, const Operator variants[2], int objc, Tcl_Obj *const objv[])
{
    static const char *const options[] = {"-values", NULL};
    const int argument_count = objc > 1 && *Tcl_GetString(objv[1]) == '-' ? 1 : 0;
    if (argument_count > 0 &&
        Tcl_GetIndexFromObj(interp, objv[1], options, "option", 0, &(int){0}) != TCL_OK) {
        return TCL_ERROR;
    }
    if (objc - argument_count < 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "?-values? script script ?script ...?");
        return TCL_ERROR;
    }
    return run_script(interp, &variants[argument_count], objv + 1 + argument_count,
                      objv + objc - 1);
}

int logic_or_nr_command(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)client_data;
    return start(interp, or_operators, objc, objv);
}

int logic_and_nr_command(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)client_data;
    return start(interp, and_operators, objc, objv);
}
