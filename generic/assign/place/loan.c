#include "assign/place/loan.h"

#include "assign/guard.h"
#include "assign/hold.h"
#include "assign/place/edit.h"

struct Loan {
    ResolvedPlace *resolved; /* NULL once the loan has ended */
    Tcl_Obj *scratch;
    Tcl_Obj *gap; /* what stands in for the part, or NULL */
    bool is_traced;
};

enum {
    TRACE_FLAGS = TCL_TRACE_READS | TCL_TRACE_WRITES | TCL_TRACE_UNSETS
};

/* Writes at the place within `root`, whose only references are the caller's and perhaps one more.
 */
static void put(Tcl_Interp *interp, ResolvedPlace *resolved, Tcl_Obj *root, Tcl_Obj *part)
{
    Edit edit;
    if (edit_plan(interp, resolved->steps.items, resolved->steps.count, root, part, false, &edit) ==
        TCL_OK) {
        const bool is_shared = Tcl_IsShared(root);
        if (is_shared) {
            Tcl_DecrRefCount(root);
        }
        edit_apply(interp, &edit, root);
        if (is_shared) {
            Tcl_IncrRefCount(root);
        }
    }
    edit_end(&edit);
}

static void fill_gap(Tcl_Interp *interp, Loan *loan)
{
    if (loan->gap == NULL) {
        return;
    }
    hold_instead(&loan->gap, NULL);
    Tcl_Obj *const part = hold(Tcl_ObjGetVar2(interp, loan->scratch, NULL, 0));
    Tcl_Obj *const root = loan->resolved->root;
    if (part != NULL && root != NULL && root != part && root->refCount <= 2) {
        put(interp, loan->resolved, root, part);
    }
    hold_end(part);
}

/* `lappend` fires no read trace, so the value that it has just written may have the gap too. */
static void fill_written_gap(Tcl_Interp *interp, Loan *loan, const char *name, const char *key,
                             int scope)
{
    ResolvedPlace *const resolved = loan->resolved;
    Tcl_Obj *const written = Tcl_GetVar2Ex(interp, name, key, scope);
    if (written == NULL || loan->gap == NULL) {
        return;
    }
    hold_instead(&resolved->root, Tcl_DuplicateObj(written));
    Tcl_Obj *const part = resolved_select(interp, resolved);
    const bool has_gap = part == loan->gap;
    hold_end(part);
    if (has_gap) {
        fill_gap(interp, loan);
        Tcl_SetVar2Ex(interp, name, key, resolved->root, scope);
    }
}

static char *on_access(void *client_data, Tcl_Interp *interp, const char *name, const char *key,
                       int flags)
{
    Loan *const loan = client_data;
    if (loan->resolved != NULL) {
        if ((flags & TCL_TRACE_READS) != 0) {
            fill_gap(interp, loan);
        } else if ((flags & TCL_TRACE_WRITES) != 0) {
            fill_written_gap(interp, loan, name, key,
                             flags & (TCL_GLOBAL_ONLY | TCL_NAMESPACE_ONLY));
        }
        hold_instead(&loan->gap, NULL);
        resolved_forget_root(loan->resolved);
    }
    if ((flags & TCL_TRACE_DESTROYED) != 0) {
        loan->is_traced = false;
        if (loan->resolved == NULL) {
            free(loan);
        }
    }
    return NULL;
}

/* Whether every container on the way is unshared, and has no text that an edit would discard. */
static bool is_open_to_edits(const ResolvedPlace *resolved)
{
    Tcl_Obj *container = resolved->root;
    for (Tcl_Size i = 0; i < resolved->steps.count; i++) {
        const Step *const step = &resolved->steps.items[i];
        if (!step_is_member(step) || container->bytes != NULL ||
            container->refCount != (i == 0 ? 2 : 1)) {
            return false;
        }
        container = step_read(step, container);
        hold_end(container);
    }
    return true;
}

static bool is_worth_lending(Tcl_Interp *interp, const ResolvedPlace *resolved, const Tcl_Obj *part)
{
    const bool is_number = part->typePtr != NULL && part->typePtr->freeIntRepProc == NULL;
    if (is_number || part->refCount != 2 || !is_open_to_edits(resolved)) {
        return false;
    }
    /* A guard may refuse the new value, and then the old one is needed. */
    Guard *const guard = guard_find(interp, &resolved->variable);
    const bool is_guarded = guard != NULL;
    guard_release(guard);
    return !is_guarded;
}

Loan *loan_begin(Tcl_Interp *interp, ResolvedPlace *resolved, Tcl_Obj *scratch,
                 BORROWED Tcl_Obj *part, bool runs_scripts)
{
    const Variable *const variable = &resolved->variable;
    const bool lends = part != NULL && is_worth_lending(interp, resolved, part);
    if (!lends && !runs_scripts) {
        return NULL;
    }
    Loan *const loan = memory_new(sizeof *loan);
    *loan = (Loan){.resolved = resolved, .scratch = scratch};
    if (!resolved->root_is_current) {
        resolved->root_is_current = variable_peek(interp, variable) == resolved->root;
    }
    /* Within a trace on the variable, ours would not run to fill the gap. */
    const bool is_exposed = lends && runs_scripts && variable_is_in_trace(interp, variable);
    /* A root that only the place holds was made for a variable that is unset. */
    loan->is_traced = resolved->root_is_current && Tcl_IsShared(resolved->root) &&
                      Tcl_TraceVar2(interp, Tcl_GetString(variable->name), variable_key(variable),
                                    TRACE_FLAGS, on_access, loan) == TCL_OK;
    if (loan->is_traced && lends && !is_exposed) {
        loan->gap = hold(Tcl_NewObj());
        put(interp, resolved, resolved->root, loan->gap);
    }
    return loan;
}

/* False if the trace is out of reach, because `upvar` has given the name to another variable. */
static bool untrace(Tcl_Interp *interp, Loan *loan)
{
    const char *const name = Tcl_GetString(loan->resolved->variable.name);
    const char *const key = variable_key(&loan->resolved->variable);
    void *found = NULL;
    do {
        found = Tcl_VarTraceInfo2(interp, name, key, 0, on_access, found);
    } while (found != NULL && found != loan);
    if (found != NULL) {
        Tcl_UntraceVar2(interp, name, key, TRACE_FLAGS, on_access, loan);
    }
    return found != NULL;
}

void loan_end(Tcl_Interp *interp, TAKEN Loan *loan)
{
    fill_gap(interp, loan);
    if (loan->is_traced && untrace(interp, loan)) {
        loan->is_traced = false;
        if (loan->resolved->root != NULL && loan->resolved->root->refCount != 2) {
            /* It is shared, or has been replaced while traces were off. */
            resolved_forget_root(loan->resolved);
        }
    } else {
        resolved_forget_root(loan->resolved);
    }
    loan->resolved = NULL;
    if (!loan->is_traced) {
        free(loan);
    }
}
