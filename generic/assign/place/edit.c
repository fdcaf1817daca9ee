#include "assign/place/edit.h"

#include "assign/error.h"
#include "assign/hold.h"

static COLD void missing_key(Tcl_Interp *interp, const Step *step)
{
    error_quoting(interp, "E_RANGE", "key", Tcl_GetString(step->key), " not known in dictionary");
}

Tcl_Obj *edit_read(Tcl_Interp *interp, Step steps[], Tcl_Size count, Tcl_Obj *root)
{
    Tcl_Obj *container = hold(root);
    for (Tcl_Size i = 0; i < count && container != NULL; i++) {
        Tcl_Obj *part = NULL;
        if (step_locate(interp, &steps[i], container) == TCL_OK) {
            part = step_read(&steps[i], container);
            if (part == NULL) {
                missing_key(interp, &steps[i]);
            }
        }
        hold_end(container);
        container = part;
    }
    return container;
}

/* What the first step, which is located, is to write into `container`; NULL after an error. */
static Tcl_Obj *build_part(Tcl_Interp *interp, Step steps[], Tcl_Size count, Tcl_Obj *container,
                           Tcl_Obj *value)
{
    if (count == 1) {
        return hold(value);
    }
    Tcl_Obj *const inner = step_read(&steps[0], container);
    if (inner == NULL && !steps[0].creates) {
        missing_key(interp, &steps[0]);
        return NULL;
    }
    Tcl_Obj *copy = hold(inner == NULL ? Tcl_NewDictObj() : Tcl_DuplicateObj(inner));
    hold_end(inner);

    Tcl_Obj *const part = step_locate(interp, &steps[1], copy) == TCL_OK
                              ? build_part(interp, steps + 1, count - 1, copy, value)
                              : NULL;
    if (part == NULL || step_admit(interp, &steps[1], part) != TCL_OK ||
        step_write(interp, &steps[1], copy, part) != TCL_OK) {
        hold_instead(&copy, NULL);
    }
    hold_end(part);
    return copy;
}

/* Locates the steps down to the pivot and returns its container, or NULL after an error. */
static Tcl_Obj *find_pivot(Tcl_Interp *interp, Edit *edit, Tcl_Size count, Tcl_Obj *root,
                           bool is_reversible)
{
    if (step_locate(interp, &edit->steps[0], root) != TCL_OK) {
        return NULL;
    }
    Tcl_Obj *container = hold(root);
    for (; edit->pivot + 1 < count && step_is_member(&edit->steps[edit->pivot]); edit->pivot++) {
        Tcl_Obj *const inner = step_read(&edit->steps[edit->pivot], container);
        if (inner != NULL && step_locate(interp, &edit->steps[edit->pivot + 1], inner) != TCL_OK) {
            hold_instead(&container, NULL);
        }
        if (container == NULL || inner == NULL || (is_reversible && inner->bytes != NULL)) {
            hold_end(inner);
            break;
        }
        hold_end(container);
        container = inner;
    }
    return container;
}

int edit_plan(Tcl_Interp *interp, Step steps[], Tcl_Size count, Tcl_Obj *root, Tcl_Obj *value,
              bool is_reversible, Edit *edit)
{
    *edit = (Edit){.steps = steps};
    Tcl_Obj *const container = find_pivot(interp, edit, count, root, is_reversible);
    if (container == NULL) {
        return TCL_ERROR;
    }
    Step *const pivot = &steps[edit->pivot];
    edit->part = build_part(interp, pivot, count - edit->pivot, container, value);
    const int code = edit->part == NULL ? TCL_ERROR : step_admit(interp, pivot, edit->part);
    if (code == TCL_OK && is_reversible) {
        edit->old_part = step_read(pivot, container);
    }
    hold_end(container);
    return code;
}

/* Sets `*member` to the container's member, made safe to change. */
static int unshare_member(Tcl_Interp *interp, const Step *step, Tcl_Obj *container,
                          BORROWED Tcl_Obj **member)
{
    /*
     * Copies of a list share one array, which counts as one reference to each element. Writing
     * the member over itself gives the container its own array, and so the member a true count.
     */
    *member = step_read(step, container);
    int code = step_write(interp, step, container, *member);
    Tcl_DecrRefCount(*member);
    if (code == TCL_OK && Tcl_IsShared(*member)) {
        *member = Tcl_DuplicateObj(*member);
        Tcl_IncrRefCount(*member);
        code = step_write(interp, step, container, *member);
        Tcl_DecrRefCount(*member);
    }
    return code;
}

int edit_apply(Tcl_Interp *interp, const Edit *edit, Tcl_Obj *root)
{
    Tcl_Obj *container = root;
    for (Tcl_Size i = 0; i < edit->pivot; i++) {
        if (unshare_member(interp, &edit->steps[i], container, &container) != TCL_OK) {
            return TCL_ERROR;
        }
    }
    return step_write(interp, &edit->steps[edit->pivot], container, edit->part);
}

void edit_reverse(Edit *edit)
{
    Tcl_Obj *const written = edit->part;
    step_invert(&edit->steps[edit->pivot], written);
    edit->part = edit->old_part;
    edit->old_part = written;
}

void edit_end(Edit *edit)
{
    hold_end(edit->part);
    hold_end(edit->old_part);
}
