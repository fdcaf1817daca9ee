#include "assign/guard.h"

#include "assign/error.h"
#include "assign/hold.h"
#include "assign/query.h"
#include "value/memory.h"

struct Guard {
    size_t references; /* one is the trace's, while attached */
    bool is_attached;
    Tcl_Obj *type, *type_test; /* a class, and the `string is` prefix for it */
    Tcl_Obj *check;
    Tcl_Obj *accepted;
};

enum {
    TRACE_FLAGS = TCL_TRACE_WRITES | TCL_TRACE_UNSETS | TCL_TRACE_RESULT_OBJECT
};

/* Writes come from any namespace, so the predicate is named as the defining one sees it. */
static Tcl_Obj *new_qualified_prefix(Tcl_Interp *interp, Tcl_Obj *prefix)
{
    Tcl_Obj *const copy = Tcl_DuplicateObj(prefix);
    Tcl_Obj *name;
    Tcl_ListObjIndex(NULL, copy, 0, &name);
    const Tcl_Command command = Tcl_GetCommandFromObj(interp, name);
    if (command != NULL) {
        Tcl_Obj *full_name = Tcl_NewObj();
        Tcl_GetCommandFullName(interp, command, full_name);
        Tcl_ListObjReplace(NULL, copy, 0, 1, 1, &full_name);
    }
    return copy;
}

Guard *guard_new(Tcl_Interp *interp, Tcl_Obj *type, Tcl_Obj *check)
{
    Guard *const guard = memory_new(sizeof *guard);
    guard->references = 1;
    if (check != NULL) {
        guard->check = hold(new_qualified_prefix(interp, check));
    }
    if (type != NULL) {
        Tcl_Obj *const words[] = {Tcl_NewStringObj("::string", -1), Tcl_NewStringObj("is", -1),
                                  type, Tcl_NewStringObj("-strict", -1)};
        guard->type = hold(type);
        guard->type_test = hold(Tcl_NewListObj(COUNT_OF(words), words));
    }
    return guard;
}

void guard_release(TAKEN Guard *guard)
{
    if (guard != NULL && --guard->references == 0) {
        hold_end(guard->type);
        hold_end(guard->type_test);
        hold_end(guard->check);
        hold_end(guard->accepted);
        free(guard);
    }
}

void guard_accept(Guard *guard, Tcl_Obj *value)
{
    hold_instead(&guard->accepted, value);
}

bool guard_holds(const Guard *guard, const Tcl_Obj *value)
{
    return guard != NULL && guard->accepted == value;
}

/* Testing */

typedef enum {
    VERDICT_PASSED,
    VERDICT_REFUSED, /* the result says why */
    VERDICT_ERROR
} Verdict;

/* `demand` and `wanted` make the middle of the message "expected ... but got". */
static Verdict run_test(Tcl_Interp *interp, Tcl_Obj *test, Tcl_Obj *value, const char *demand,
                        Tcl_Obj *wanted)
{
    bool passed = true;
    if (test != NULL && query_ask(interp, test, value, TCL_EVAL_GLOBAL, &passed) != TCL_OK) {
        return VERDICT_ERROR;
    }
    if (passed) {
        return VERDICT_PASSED;
    }
    Tcl_Obj *const opening = hold(Tcl_ObjPrintf("expected %s", demand));
    Tcl_AppendLimitedToObj(opening, Tcl_GetString(wanted), -1, 60, "...");
    Tcl_AppendToObj(opening, " but got", -1);
    error_quoting(interp, "E_TYPE", Tcl_GetString(opening), Tcl_GetString(value), "");
    hold_end(opening);
    return VERDICT_REFUSED;
}

static Verdict judge(Tcl_Interp *interp, const Guard *guard, Tcl_Obj *value)
{
    const Verdict verdict = run_test(interp, guard->type_test, value, "", guard->type);
    return verdict != VERDICT_PASSED
               ? verdict
               : run_test(interp, guard->check, value, "a value that passes ", guard->check);
}

int guard_check(Tcl_Interp *interp, const Guard *guard, const Variable *variable, Tcl_Obj *value)
{
    const Verdict verdict = judge(interp, guard, value);
    if (verdict == VERDICT_REFUSED) {
        return variable_refuse(interp, variable, "E_TYPE", Tcl_GetStringResult(interp));
    }
    return verdict == VERDICT_PASSED ? TCL_OK : TCL_ERROR;
}

/* The trace */

/* How many guards this thread has attached. With none, no variable need be searched for one. */
static size_t *attached_count(void)
{
    static Tcl_ThreadDataKey key;
    return Tcl_GetThreadData(&key, sizeof(size_t));
}

static void forget_variable(Guard *guard)
{
    guard->is_attached = false;
    --*attached_count();
    guard_release(guard);
}

/* The complaint about the value just written, or NULL. */
static Tcl_Obj *review_write(Tcl_Interp *interp, Guard *guard, const char *name, const char *key,
                             int scope)
{
    Tcl_Obj *const value = hold(Tcl_GetVar2Ex(interp, name, key, scope));
    Tcl_Obj *complaint = NULL;
    if (value != NULL && value != guard->accepted) {
        if (judge(interp, guard, value) == VERDICT_PASSED) {
            guard_accept(guard, value);
        } else {
            complaint = hold_result(interp);
        }
        /* Also after a pass, since the predicate may have written the variable, unchecked. */
        if (guard->is_attached) {
            Tcl_SetVar2Ex(interp, name, key, guard->accepted, scope);
        }
    }
    hold_end(value);
    return complaint;
}

static char *on_change(void *client_data, Tcl_Interp *interp, const char *name, const char *key,
                       int flags)
{
    Guard *const guard = client_data;
    if ((flags & TCL_TRACE_UNSETS) != 0) {
        forget_variable(guard);
        return NULL;
    }
    guard->references++;
    Tcl_Obj *const complaint =
        review_write(interp, guard, name, key, flags & (TCL_GLOBAL_ONLY | TCL_NAMESPACE_ONLY));
    guard_release(guard);
    return (char *)complaint;
}

Guard *guard_find(Tcl_Interp *interp, const Variable *variable)
{
    if (*attached_count() == 0) {
        return NULL;
    }
    Guard *const guard = Tcl_VarTraceInfo2(interp, Tcl_GetString(variable->name),
                                           variable_key(variable), 0, on_change, NULL);
    if (guard != NULL) {
        guard->references++;
    }
    return guard;
}

int guard_attach(Tcl_Interp *interp, Guard *guard, const Variable *variable)
{
    if (Tcl_TraceVar2(interp, Tcl_GetString(variable->name), variable_key(variable), TRACE_FLAGS,
                      on_change, guard) != TCL_OK) {
        return TCL_ERROR;
    }
    guard->is_attached = true;
    ++*attached_count();
    guard->references++;
    return TCL_OK;
}

void guard_detach(Tcl_Interp *interp, Guard *guard, const Variable *variable)
{
    Tcl_UntraceVar2(interp, Tcl_GetString(variable->name), variable_key(variable), TRACE_FLAGS,
                    on_change, guard);
    forget_variable(guard);
}
