#include "assign/place/set_variable.h"

#include "assign/guard.h"
#include "assign/hold.h"

/* Writes a value that has passed the guard, if there is one. */
static int write_checked(Tcl_Interp *interp, const Variable *variable, Guard *guard, Tcl_Obj *value)
{
    if (guard != NULL) {
        guard_accept(guard, value);
    }
    return Tcl_ObjSetVar2(interp, variable->name, variable->key, value, TCL_LEAVE_ERR_MSG) == NULL
               ? TCL_ERROR
               : TCL_OK;
}

int set_variable(Tcl_Interp *interp, const Variable *variable, Tcl_Obj *value)
{
    Guard *const guard = guard_find(interp, variable);
    int code = guard == NULL ? TCL_OK : guard_check(interp, guard, variable, value);
    if (code == TCL_OK) {
        code = write_checked(interp, variable, guard, value);
    }
    guard_release(guard);
    return code;
}

/* The references to a variable's value that are no reason to copy it: the caller's and a guard's.
 */
static int spare_references(const Guard *guard, const Tcl_Obj *root)
{
    return guard_holds(guard, root) ? 2 : 1;
}

static bool has_one_owner(const Guard *guard, const Tcl_Obj *root)
{
    return root->refCount == 1 + spare_references(guard, root);
}

/* Tcl changes only a value with one reference, so the spare ones are set aside meanwhile. */
static int apply_in_place(Tcl_Interp *interp, const Edit *edit, const Guard *guard, Tcl_Obj *root)
{
    const int spare = spare_references(guard, root);
    for (int i = 0; i < spare; i++) {
        Tcl_DecrRefCount(root);
    }
    const int code = edit_apply(interp, edit, root);
    for (int i = 0; i < spare; i++) {
        Tcl_IncrRefCount(root);
    }
    return code;
}

static int apply_to_copy(Tcl_Interp *interp, const Edit *edit, Tcl_Obj **root)
{
    hold_instead(root, Tcl_DuplicateObj(*root));
    return edit_apply(interp, edit, *root);
}

/* Takes back an edit made in place that the guard has refused, and keeps the refusal. */
static COLD void undo(Tcl_Interp *interp, const Variable *variable, Guard *guard, Edit *edit,
                      Tcl_Obj **root)
{
    const Tcl_InterpState refusal = Tcl_SaveInterpState(interp, TCL_ERROR);
    if (variable_peek(interp, variable) == *root) {
        edit_reverse(edit);
        if (has_one_owner(guard, *root)) {
            apply_in_place(interp, edit, guard, *root);
        } else if (apply_to_copy(interp, edit, root) == TCL_OK) {
            /* The predicate has kept the value that it saw, which must not change under it. */
            write_checked(interp, variable, guard, *root);
        }
    }
    Tcl_RestoreInterpState(interp, refusal);
}

int set_variable_part(Tcl_Interp *interp, const Variable *variable, Tcl_Obj **root, bool is_current,
                      Step steps[], Tcl_Size count, Tcl_Obj *value)
{
    Guard *const guard = guard_find(interp, variable);
    Edit edit;
    int code = edit_plan(interp, steps, count, *root, value, guard != NULL, &edit);
    if (code == TCL_OK) {
        /* Undoing an edit cannot bring back the text of the root, or the position of a key. */
        const bool in_place =
            has_one_owner(guard, *root) &&
            (guard == NULL || ((*root)->bytes == NULL && !steps[count - 1].removes)) &&
            (is_current || variable_peek(interp, variable) == *root);
        code = in_place ? apply_in_place(interp, &edit, guard, *root)
                        : apply_to_copy(interp, &edit, root);
        if (code == TCL_OK && guard != NULL) {
            code = guard_check(interp, guard, variable, *root);
            if (code != TCL_OK && in_place) {
                undo(interp, variable, guard, &edit, root);
            }
        }
    }
    edit_end(&edit);
    if (code == TCL_OK) {
        code = write_checked(interp, variable, guard, *root);
    }
    guard_release(guard);
    return code;
}
