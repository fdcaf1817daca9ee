/*
 * Replaces the part of a value that a path of steps leads to. Nothing here runs Tcl code.
 *
 * An edit is planned, which finds every error and changes nothing, and then applied. The plan
 * picks a pivot: the deepest step whose container may change in place. Whatever lies below the
 * pivot is rebuilt from copies beforehand, so applying the edit is one write.
 */
#ifndef MOO_EDIT_H
#define MOO_EDIT_H

#include "assign/place/step.h"

typedef struct {
    Step *steps;
    Tcl_Size pivot;
    Tcl_Obj *part;     /* what the pivot writes */
    Tcl_Obj *old_part; /* what it overwrites, kept only by a reversible edit */
} Edit;

/* The part of `root` at the end of the path, or NULL after an error. */
Tcl_Obj *edit_read(Tcl_Interp *interp, Step steps[], Tcl_Size count, Tcl_Obj *root);

/*
 * Fills `edit`, which borrows the steps, of which there must be some. Call edit_end whatever the
 * outcome. Editing a container discards its text, which may be spaced or quoted in its own way, so
 * a reversible edit copies the inner containers that have one. The root is the caller's concern.
 */
int edit_plan(Tcl_Interp *interp, Step steps[], Tcl_Size count, Tcl_Obj *root, Tcl_Obj *value,
              bool is_reversible, Edit *edit);

/* `root` is unshared, and equal to the one planned for. Fails only when memory runs out. */
int edit_apply(Tcl_Interp *interp, const Edit *edit, Tcl_Obj *root);

/* Turns a reversible edit that has been applied into the one that undoes it. */
void edit_reverse(Edit *edit);

void edit_end(Edit *edit);

#endif
