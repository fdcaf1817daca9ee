#include "assign/each/gather.h"

#include "assign/error.h"
#include "assign/hold.h"
#include "assign/inspect.h"
#include "assign/variable.h"
#include "value/memory.h"

void gather_names(const TargetList *targets, Tcl_Obj *names)
{
    for (Tcl_Size i = 0; i < targets->count; i++) {
        if (targets->items[i].nested != NULL) {
            gather_names(targets->items[i].nested, names);
        } else if (targets->items[i].name != NULL) {
            Tcl_ListObjAppendElement(NULL, names, targets->items[i].name);
        }
    }
}

void gather_note(Tcl_Interp *interp, Tcl_Size count, Tcl_Obj *const names[], Tcl_Obj *values[])
{
    for (Tcl_Size i = 0; i < count; i++) {
        Variable variable = variable_from_name(names[i]);
        hold_instead(&values[i], variable_peek(interp, &variable));
        variable_end(&variable);
    }
}

/* What has become of one target's share of a list. */
typedef struct {
    Tcl_Size taken;
    Tcl_Obj *noted;
    Tcl_Obj *changed; /* held; NULL if there is no change */
} Share;

/* A variable that cannot be read is unchanged, so only an interruption is an error. */
static int read_change(Tcl_Interp *interp, Tcl_Obj *name, Share *share)
{
    Tcl_Obj *const now = Tcl_ObjGetVar2(interp, name, NULL, TCL_LEAVE_ERR_MSG);
    if (now == NULL) {
        return error_is_interruption(interp) ? TCL_ERROR : TCL_OK;
    }
    if (share->noted == NULL || !inspect_is_surely_same(now, share->noted)) {
        share->changed = hold(now);
    }
    return TCL_OK;
}

/* The optional targets before this index need an element, or the list would scatter otherwise. */
static Tcl_Size optionals_needed(const TargetList *targets, const Share shares[])
{
    Tcl_Size needed = 0;
    for (Tcl_Size i = 0; i < targets->count; i++) {
        const TargetKind kind = targets->items[i].kind;
        Tcl_Size length = 0;
        if (shares[i].changed != NULL && kind == TARGET_OPTIONAL) {
            needed = i + 1;
        } else if (shares[i].changed != NULL && kind == TARGET_REST &&
                   Tcl_ListObjLength(NULL, shares[i].changed, &length) == TCL_OK && length > 0) {
            return targets->count;
        }
    }
    return needed;
}

/* Applies the shares to an unshared list. */
static int revise(Tcl_Interp *interp, const TargetList *targets, const Share shares[],
                  Tcl_Obj *list)
{
    const Tcl_Size needed = optionals_needed(targets, shares);
    Tcl_Size next = 0;
    for (Tcl_Size i = 0; i < targets->count; i++) {
        const Target *const target = &targets->items[i];
        Tcl_Obj *value = shares[i].changed;
        if (value == NULL && target->kind == TARGET_OPTIONAL && shares[i].taken == 0 &&
            i < needed) {
            value = target->fallback == NULL ? NULL : shares[i].noted;
            if (value == NULL) {
                return error_quoting(interp, "E_INVARG", "can't write back past",
                                     Tcl_GetString(target->name),
                                     ": it has neither an element nor a default");
            }
        }
        Tcl_Size count = value == NULL ? shares[i].taken : 1;
        Tcl_Obj **values = &value;
        if (value != NULL && target->kind == TARGET_REST &&
            Tcl_ListObjGetElements(interp, value, &count, &values) != TCL_OK) {
            return error_recode(interp, "E_TYPE");
        }
        if (value != NULL &&
            Tcl_ListObjReplace(interp, list, next, shares[i].taken, count, values) != TCL_OK) {
            return TCL_ERROR;
        }
        next += count;
    }
    return TCL_OK;
}

/* Uses up the values of `*noted` in the order of gather_names. */
static int gather(Tcl_Interp *interp, const TargetList *targets, Tcl_Obj *list,
                  Tcl_Obj *const **noted, Tcl_Obj **revised)
{
    Tcl_Size length = 0;
    int code = Tcl_ListObjLength(interp, list, &length);
    ScatterDeal deal;
    scatter_deal(&targets->shape, length, &deal);
    Share *const shares = memory_new(((size_t)targets->count + 1) * sizeof *shares);
    bool has_changes = false;
    for (Tcl_Size i = 0, next = 0; i < targets->count && code == TCL_OK; i++) {
        const Target *const target = &targets->items[i];
        Share *const share = &shares[i];
        share->taken = scatter_take(&deal, target->kind);
        if (target->nested != NULL) {
            Tcl_Obj *inner = NULL;
            Tcl_ListObjIndex(NULL, list, next, &inner);
            code = gather(interp, target->nested, hold(inner), noted, &share->changed);
            hold_end(inner);
        } else if (target->name != NULL) {
            share->noted = *(*noted)++;
            if (target->kind != TARGET_OPTIONAL || share->taken > 0 || target->fallback != NULL) {
                code = read_change(interp, target->name, share);
            }
        }
        has_changes |= share->changed != NULL;
        next += share->taken;
    }
    *revised = NULL;
    if (code == TCL_OK && has_changes) {
        Tcl_Obj **elements = NULL;
        Tcl_ListObjGetElements(NULL, list, &length, &elements);
        *revised = hold(Tcl_NewListObj(length, elements));
        code = revise(interp, targets, shares, *revised);
    }
    if (code != TCL_OK) {
        hold_instead(revised, NULL);
    }
    for (Tcl_Size i = 0; i < targets->count; i++) {
        hold_end(shares[i].changed);
    }
    free(shares);
    return code;
}

int gather_changes(Tcl_Interp *interp, const TargetList *targets, Tcl_Obj *element,
                   Tcl_Obj *const noted[], Tcl_Obj **revised)
{
    return gather(interp, targets, element, &noted, revised);
}
