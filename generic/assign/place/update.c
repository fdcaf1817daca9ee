#include "assign/place/update.h"

#include "assign/error.h"
#include "assign/guard.h"
#include "assign/hold.h"
#include "assign/place/loan.h"
#include "assign/place/scratch.h"
#include "assign/place/set_variable.h"

#include <string.h>

/* Each callback's first datum. */
typedef struct {
    ResolvedPlace resolved;
    int objc;
    Tcl_Obj *const *objv; /* the caller's words */
    Tcl_Obj *call;
    Tcl_Obj *scratch; /* the variable that the command gets, unless that is the place itself */
    Loan *loan;
    bool was_missing;
    Tcl_Obj *value;          /* what the command left, or NULL */
    Tcl_InterpState outcome; /* the command's, while the place is written */
} Update;

static int finish(void *data[], Tcl_Interp *interp, int code)
{
    Update *const update = data[0];
    if (update->outcome != NULL && code == TCL_OK) {
        code = Tcl_RestoreInterpState(interp, update->outcome);
    } else if (update->outcome != NULL) {
        Tcl_DiscardInterpState(update->outcome);
    } else if (update->value != NULL && code == TCL_OK) {
        Tcl_SetObjResult(interp, update->value);
    }
    if (code == TCL_ERROR) {
        place_add_error_info(interp, "moo update", update->objv[1]);
    }
    hold_end(update->call);
    hold_end(update->value);
    resolved_end(&update->resolved);
    free(update);
    return code;
}

/* Writing back */

static int store_variable(Tcl_Interp *interp, const Update *update)
{
    const Variable *const variable = &update->resolved.variable;
    if (update->value != NULL) {
        return set_variable(interp, variable, update->value);
    }
    Tcl_UnsetVar2(interp, Tcl_GetString(variable->name), variable_key(variable), 0);
    return TCL_OK;
}

/* Makes the step one at which writing the empty string removes the part. */
static void turn_to_removal(Step *step)
{
    if (step->kind == STEP_KEY) {
        step->removes = true;
    } else if (step->kind == STEP_ELEMENT) {
        step->kind = STEP_SUBLIST;
        step->last = step->first;
    }
}

static int store_nr(Tcl_Interp *interp, Update *update)
{
    ResolvedPlace *const resolved = &update->resolved;
    if (resolved->steps.count == 0 && resolved->getter == NULL) {
        return store_variable(interp, update);
    }
    if (update->value == NULL) {
        if (resolved->steps.count == 0) {
            return error_quoting(interp, "E_INVARG", "can't remove", Tcl_GetString(update->objv[1]),
                                 ": a setter needs a value");
        }
        turn_to_removal(&resolved->steps.items[resolved->steps.count - 1]);
        update->value = hold(Tcl_NewObj());
    }
    if (resolved->root == NULL) {
        /* The command has used the variable, and what it changed elsewhere in it is to stay. */
        resolved->root = hold(variable_peek(interp, &resolved->variable));
        resolved->root_is_current = true;
        if (resolved->root == NULL && !resolved_create_root(resolved)) {
            return variable_refuse(interp, &resolved->variable, "E_VARNF", "no such variable");
        }
    }
    return resolved_store_nr(interp, resolved, NULL, update->value);
}

static int after_command(void *data[], Tcl_Interp *interp, int code)
{
    Update *const update = data[0];
    update->outcome = Tcl_SaveInterpState(interp, code);
    update->value = hold(Tcl_ObjGetVar2(interp, update->scratch, NULL, 0));
    if (update->loan != NULL) {
        loan_end(interp, update->loan);
    }
    scratch_free(interp, update->scratch);
    if (code == TCL_ERROR || (update->value == NULL && update->was_missing) ||
        Tcl_InterpDeleted(interp)) {
        return TCL_OK;
    }
    if (code != TCL_OK) {
        Tcl_ResetResult(interp);
    }
    return store_nr(interp, update);
}

/* Calling the command */

static int call_nr(Tcl_Interp *interp, Update *update, Tcl_Obj *name)
{
    Tcl_Obj *command = update->objv[2];
    Tcl_Size count = 1;
    Tcl_Obj **prefix = &command;
    if (strchr(Tcl_GetString(command), ' ') != NULL &&
        Tcl_GetCommandFromObj(interp, command) == NULL &&
        Tcl_ListObjGetElements(interp, command, &count, &prefix) != TCL_OK) {
        return TCL_ERROR;
    }
    update->call = hold(Tcl_NewListObj(count + update->objc - 2, NULL));
    Tcl_ListObjReplace(NULL, update->call, 0, 0, count, prefix);
    Tcl_ListObjAppendElement(NULL, update->call, name);
    for (int i = 3; i < update->objc; i++) {
        Tcl_ListObjAppendElement(NULL, update->call, update->objv[i]);
    }
    return Tcl_NREvalObj(interp, update->call, 0);
}

/* The name of a global command that is written in C, as Tcl's own are; else "". */
static const char *core_name(Tcl_Interp *interp, Tcl_Obj *name)
{
    const Tcl_Command command = Tcl_GetCommandFromObj(interp, name);
    Tcl_CmdInfo info;
    return command != NULL && Tcl_GetCommandInfoFromToken(command, &info) &&
                   info.objClientData == NULL && info.namespacePtr == Tcl_GetGlobalNamespace(interp)
               ? Tcl_GetCommandName(interp, command)
               : "";
}

/* False only for those of Tcl's own commands that do nothing but change their variable. */
static bool may_run_scripts(Tcl_Interp *interp, Tcl_Obj *name)
{
    static const char *const editors[] = {"incr", "lappend", "append", "lset", "set", "unset"};
    const char *const command = core_name(interp, name);
    for (Tcl_Size i = 0; i < COUNT_OF(editors); i++) {
        if (strcmp(command, editors[i]) == 0) {
            return false;
        }
    }
    return true;
}

/*
 * A variable costs several times what counting does, so `incr` goes without one where it can.
 * NULL for another command, and for what only `incr` itself can add or complain of.
 */
static Tcl_Obj *new_count(Tcl_Interp *interp, const Update *update, Tcl_Obj *part)
{
    int64_t count = 0;
    int64_t step = 1;
    const bool can_add =
        update->objc <= 4 && strcmp(core_name(interp, update->objv[2]), "incr") == 0 &&
        (part == NULL || tcl_index_read_integer(NULL, part, &count) == TCL_OK) &&
        (update->objc == 3 || tcl_index_read_integer(NULL, update->objv[3], &step) == TCL_OK) &&
        (step < 0 ? count >= INT64_MIN - step : count <= INT64_MAX - step);
    return can_add ? Tcl_NewWideIntObj(count + step) : NULL;
}

/* `part` is NULL if the place has no value yet. */
static int call_on_scratch_nr(Tcl_Interp *interp, Update *update, TAKEN Tcl_Obj *part)
{
    ResolvedPlace *const resolved = &update->resolved;
    update->scratch = scratch_new(interp);
    update->was_missing = part == NULL;
    Tcl_NRAddCallback(interp, after_command, update, NULL, NULL, NULL);
    Tcl_Obj *const held =
        part == NULL ? NULL
                     : Tcl_ObjSetVar2(interp, update->scratch, NULL, part, TCL_LEAVE_ERR_MSG);
    hold_end(part);
    if (held == NULL && !update->was_missing) {
        return TCL_ERROR;
    }
    if (resolved->getter == NULL && resolved->steps.count > 0) {
        update->loan = loan_begin(interp, resolved, update->scratch, held,
                                  may_run_scripts(interp, update->objv[2]));
    }
    return call_nr(interp, update, update->scratch);
}

/* Sets `*part` to the value at the place, or to NULL for a key that a write would create. */
static int find_part(Tcl_Interp *interp, ResolvedPlace *resolved, Tcl_Obj **part)
{
    Step *const steps = resolved->steps.items;
    const Tcl_Size count = resolved->steps.count;
    *part = hold(resolved->root);
    Tcl_Size i = 0;
    for (; i < count && *part != NULL; i++) {
        Tcl_Obj *const container = *part;
        const int code = step_locate(interp, &steps[i], container);
        *part = code == TCL_OK ? step_read(&steps[i], container) : NULL;
        hold_end(container);
        if (code != TCL_OK) {
            return code;
        }
        if (steps[i].kind == STEP_ELEMENT) {
            /* `end` is to stay this element, should the command lengthen the list. */
            steps[i].first = (TclIndex){.offset = steps[i].cut.head};
        }
    }
    for (; i < count; i++) {
        if (!steps[i - 1].creates) {
            *part = resolved_select(interp, resolved); /* to name the missing key */
            return TCL_ERROR;
        }
    }
    return TCL_OK;
}

static int after_fetch(void *data[], Tcl_Interp *interp, int code)
{
    Update *const update = data[0];
    Tcl_Obj *part = NULL;
    if (code == TCL_OK) {
        code = find_part(interp, &update->resolved, &part);
    }
    if (code != TCL_OK) {
        return code;
    }
    update->value = hold(new_count(interp, update, part));
    if (update->value == NULL) {
        return call_on_scratch_nr(interp, update, part);
    }
    hold_end(part);
    return store_nr(interp, update);
}

/* A whole variable is given to the command as it is, unless a guard must first see the result. */
static int update_variable_nr(Tcl_Interp *interp, Update *update)
{
    const Variable *const variable = &update->resolved.variable;
    resolved_forget_root(&update->resolved);
    Guard *const guard = guard_find(interp, variable);
    if (guard != NULL) {
        guard_release(guard);
        Tcl_Obj *const value = hold(variable_read(interp, variable));
        return value == NULL ? TCL_ERROR : call_on_scratch_nr(interp, update, value);
    }
    Tcl_Obj *const name =
        hold(variable->key == NULL ? variable->name : Tcl_DuplicateObj(variable->name));
    if (variable->key != NULL) {
        Tcl_AppendStringsToObj(name, "(", variable_key(variable), ")", (char *)NULL);
    }
    const int code = call_nr(interp, update, name);
    hold_end(name);
    return code;
}

static int after_open(void *data[], Tcl_Interp *interp, int code)
{
    Update *const update = data[0];
    ResolvedPlace *const resolved = &update->resolved;
    if (code != TCL_OK) {
        return code;
    }
    if (resolved->getter == NULL && resolved->steps.count == 0) {
        return update_variable_nr(interp, update);
    }
    if (resolved->root != NULL) {
        return after_fetch(data, interp, code);
    }
    Tcl_NRAddCallback(interp, after_fetch, update, NULL, NULL, NULL);
    return resolved_fetch_nr(interp, resolved);
}

int update_nr_command(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)client_data;
    if (objc < 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "place command ?arg ...?");
        return TCL_ERROR;
    }
    Place *const place = place_from_obj(interp, objv[1]);
    if (place == NULL) {
        return TCL_ERROR;
    }
    Update *const update = memory_new(sizeof *update);
    resolved_begin(&update->resolved, place);
    update->resolved.creates_dict = true;
    update->objc = objc;
    update->objv = objv;
    Tcl_NRAddCallback(interp, finish, update, NULL, NULL, NULL);
    Tcl_NRAddCallback(interp, after_open, update, NULL, NULL, NULL);
    return resolved_open_nr(interp, &update->resolved);
}
