#include "assign/scatter/set_targets.h"

#include "assign/hold.h"
#include "value/memory.h"

#include <string.h>

/* A variable and its value or, among the defaults, its expression. */
typedef struct {
    Tcl_Obj *name, *value;
    bool is_script; /* and not an expression */
} Step;

enum {
    STEPS_ROOM = 16
};

/* Holds a reference to each value; the names belong to the targets. */
typedef struct {
    Step *items;
    Tcl_Size count, capacity;
    Step room[STEPS_ROOM];
} Steps;

typedef struct {
    Steps elements, literals, expressions;
} Plan;

/* The way from the whole list to a nested one, innermost index first; NULL for the whole list. */
typedef struct Path {
    const struct Path *outer;
    Tcl_Size index;
} Path;

/* The expressions still to run once the command's C frame is gone. Holds all it points to. */
typedef struct {
    Tcl_Obj *result;
    Tcl_Size next, count;
    Step steps[];
} Pending;

static inline void steps_begin(Steps *steps)
{
    steps->items = steps->room;
    steps->count = 0;
    steps->capacity = STEPS_ROOM;
}

static COLD void steps_grow(Steps *steps)
{
    const bool in_room = steps->items == steps->room;
    steps->items =
        memory_grow(in_room ? NULL : steps->items, steps->count, &steps->capacity, sizeof(Step));
    if (in_room) {
        memcpy(steps->items, steps->room, sizeof steps->room);
    }
}

static inline void steps_add(Steps *steps, Tcl_Obj *name, Tcl_Obj *value)
{
    if (UNLIKELY(steps->count == steps->capacity)) {
        steps_grow(steps);
    }
    steps->items[steps->count++] = (Step){name, value, false};
    Tcl_IncrRefCount(value);
}

static inline bool steps_assign(Tcl_Interp *interp, const Steps *steps)
{
    for (Tcl_Size i = 0; i < steps->count; i++) {
        const Step step = steps->items[i];
        if (Tcl_ObjSetVar2(interp, step.name, NULL, step.value, TCL_LEAVE_ERR_MSG) == NULL) {
            return false;
        }
    }
    return true;
}

static inline void steps_end(Steps *steps)
{
    for (Tcl_Size i = 0; i < steps->count; i++) {
        Tcl_DecrRefCount(steps->items[i].value);
    }
    if (UNLIKELY(steps->items != steps->room)) {
        free(steps->items);
    }
}

static inline void give_result(Tcl_Interp *interp, Tcl_Obj *result)
{
    if (result != NULL) {
        Tcl_SetObjResult(interp, result);
    }
}

/* Errors */

/* Appends " at index 1 0", as lindex would take it, or nothing for the whole list. */
static void append_path(Tcl_Obj *message, const Path *path)
{
    if (path != NULL) {
        append_path(message, path->outer);
        Tcl_AppendPrintfToObj(message, "%s %ld", path->outer == NULL ? " at index" : "",
                              (long)path->index);
    }
}

static COLD void wrong_count(Tcl_Interp *interp, const TargetList *targets, Tcl_Size length,
                             const Path *path)
{
    Tcl_Obj *const usage = Tcl_NewObj();
    Tcl_IncrRefCount(usage);
    target_list_append_usage(targets, usage);

    const ScatterShape *const shape = &targets->shape;
    Tcl_Obj *const message = Tcl_NewStringObj("wrong # elements", -1);
    append_path(message, path);
    Tcl_AppendPrintfToObj(message, ": got %ld, but \"", (long)length);
    Tcl_AppendLimitedToObj(message, Tcl_GetString(usage), -1, 200, "...");
    Tcl_AppendPrintfToObj(message, "\" takes %s%ld", shape->has_rest ? "at least " : "",
                          (long)shape->required);
    if (!shape->has_rest && shape->optional > 0) {
        Tcl_AppendPrintfToObj(message, " to %ld", (long)targets->count);
    }
    Tcl_DecrRefCount(usage);
    Tcl_SetObjResult(interp, message);
    Tcl_SetErrorCode(interp, "MOO", "E_ARGS", (char *)NULL);
}

/* Adds the place to Tcl's own complaint about a list. */
static COLD void not_a_list(Tcl_Interp *interp, const Path *path)
{
    Tcl_Obj *const message = Tcl_DuplicateObj(Tcl_GetObjResult(interp));
    append_path(message, path);
    Tcl_SetObjResult(interp, message);
}

/* Planning, which runs no Tcl code */

static bool plan_nested(Tcl_Interp *interp, Plan *plan, const TargetList *targets, Tcl_Obj *list,
                        const Path *path);

static ALWAYS_INLINE bool plan_list(Tcl_Interp *interp, Plan *plan, const TargetList *targets,
                                    Tcl_Size length, Tcl_Obj *const elements[], const Path *path)
{
    ScatterDeal deal;
    if (UNLIKELY(!scatter_deal(&targets->shape, length, &deal))) {
        wrong_count(interp, targets, length, path);
        return false;
    }
    Tcl_Size next = 0;
    for (Tcl_Size i = 0; i < targets->count; i++) {
        const Target *const target = &targets->items[i];
        const Tcl_Size taken = scatter_take(&deal, target->kind);
        if (UNLIKELY(target->nested != NULL)) {
            if (!plan_nested(interp, plan, target->nested, elements[next], &(Path){path, next})) {
                return false;
            }
        } else if (target->kind == TARGET_REST) {
            if (target->name != NULL) {
                steps_add(&plan->elements, target->name,
                          taken == 0 ? Tcl_NewObj() : Tcl_NewListObj(taken, elements + next));
            }
        } else if (taken == 1) {
            steps_add(&plan->elements, target->name, elements[next]);
        } else if (target->fallback_kind != FALLBACK_LITERAL) {
            Steps *const computed = &plan->expressions;
            steps_add(computed, target->name, target->fallback);
            computed->items[computed->count - 1].is_script =
                target->fallback_kind == FALLBACK_SCRIPT;
        } else if (target->fallback != NULL) {
            steps_add(&plan->literals, target->name, target->fallback);
        }
        next += taken;
    }
    return true;
}

static bool plan_nested(Tcl_Interp *interp, Plan *plan, const TargetList *targets, Tcl_Obj *list,
                        const Path *path)
{
    Tcl_Size length;
    Tcl_Obj **elements;
    if (Tcl_ListObjGetElements(interp, list, &length, &elements) != TCL_OK) {
        not_a_list(interp, path);
        return false;
    }
    return plan_list(interp, plan, targets, length, elements, path);
}

/* Default expressions */

static Tcl_NRPostProc pending_resume;

static Pending *pending_new(const Steps *expressions, Tcl_Obj *result)
{
    Pending *const pending =
        memory_new(sizeof *pending + (size_t)expressions->count * sizeof(Step));
    pending->result = hold(result);
    pending->count = expressions->count;
    for (Tcl_Size i = 0; i < pending->count; i++) {
        pending->steps[i] = expressions->items[i];
        Tcl_IncrRefCount(pending->steps[i].name);
        Tcl_IncrRefCount(pending->steps[i].value);
    }
    return pending;
}

static void pending_free(TAKEN Pending *pending)
{
    for (Tcl_Size i = 0; i < pending->count; i++) {
        Tcl_DecrRefCount(pending->steps[i].name);
        Tcl_DecrRefCount(pending->steps[i].value);
    }
    hold_end(pending->result);
    free(pending);
}

static int pending_evaluate(Tcl_Interp *interp, TAKEN Pending *pending)
{
    const Step *const step = &pending->steps[pending->next];
    Tcl_Obj *const value = step->is_script ? NULL : hold(Tcl_NewObj());
    Tcl_NRAddCallback(interp, pending_resume, pending, value, NULL, NULL);
    return step->is_script ? Tcl_NREvalObj(interp, step->value, 0)
                           : Tcl_NRExprObj(interp, step->value, value);
}

/* Tcl calls this however the expression ends, even when its coroutine is deleted. */
static int pending_resume(void *data[], Tcl_Interp *interp, int code)
{
    Pending *const pending = data[0];
    Tcl_Obj *const value = data[1] != NULL ? data[1] : hold(Tcl_GetObjResult(interp));
    Tcl_Obj *const name = pending->steps[pending->next++].name;
    if (code == TCL_ERROR) {
        Tcl_AppendObjToErrorInfo(interp, Tcl_ObjPrintf("\n    (default %s of \"%s\")",
                                                       data[1] != NULL ? "expression" : "word",
                                                       Tcl_GetString(name)));
    } else if (code == TCL_OK &&
               Tcl_ObjSetVar2(interp, name, NULL, value, TCL_LEAVE_ERR_MSG) == NULL) {
        code = TCL_ERROR;
    }
    Tcl_DecrRefCount(value);

    if (code == TCL_OK) {
        if (pending->next < pending->count) {
            return pending_evaluate(interp, pending);
        }
        give_result(interp, pending->result);
    }
    pending_free(pending);
    return code;
}

int set_targets_nr(Tcl_Interp *interp, const TargetList *targets, Tcl_Size length,
                   Tcl_Obj *const elements[], Tcl_Obj *result)
{
    Plan plan;
    steps_begin(&plan.elements);
    steps_begin(&plan.literals);
    steps_begin(&plan.expressions);

    int code = TCL_OK;
    if (!plan_list(interp, &plan, targets, length, elements, NULL) ||
        !steps_assign(interp, &plan.elements) || !steps_assign(interp, &plan.literals)) {
        code = TCL_ERROR;
    } else if (LIKELY(plan.expressions.count == 0)) {
        give_result(interp, result);
    } else {
        code = pending_evaluate(interp, pending_new(&plan.expressions, result));
    }

    steps_end(&plan.elements);
    steps_end(&plan.literals);
    steps_end(&plan.expressions);
    return code;
}
