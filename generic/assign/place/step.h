/*
 * One step from a container to a part of it. Nothing here runs Tcl code.
 *
 * A step is first located in a container, which does all the checking. It can then read or write
 * that container, or any equal one.
 */
#ifndef MOO_STEP_H
#define MOO_STEP_H

#include "assign/place/tcl_index.h"
#include "value/scatter_range.h"

typedef enum {
    STEP_ELEMENT,
    STEP_SUBLIST,
    STEP_CHARACTER,
    STEP_SUBSTRING,
    STEP_KEY
} StepKind;

typedef struct {
    StepKind kind;
    TclIndex first, last; /* `last` only for a sublist or a substring */
    Tcl_Obj *key;         /* only for STEP_KEY; held by whoever owns the step */
    bool creates;         /* a missing key stands for an empty dict, as within one `dict set` */
    bool removes;         /* writing removes the key */
    Tcl_Size length;      /* of the list or string, once located */
    RangeCut cut;         /* likewise */
} Step;

/* Whether the part is a Tcl_Obj that the container holds, rather than a slice made on demand. */
static inline bool step_is_member(const Step *step)
{
    return step->kind == STEP_ELEMENT || step->kind == STEP_KEY;
}

int step_locate(Tcl_Interp *interp, Step *step, Tcl_Obj *container);

/* The part, or NULL for a missing key. */
Tcl_Obj *step_read(const Step *step, Tcl_Obj *container);

/* Checks that `part` can be written: that it is of the right type, and not too large. */
int step_admit(Tcl_Interp *interp, const Step *step, Tcl_Obj *part);

/* Changes an unshared container; a NULL part removes a key. Fails only when memory runs out. */
int step_write(Tcl_Interp *interp, const Step *step, Tcl_Obj *container, Tcl_Obj *part);

/* Turns the step into the one that covers all that writing `part` puts in. */
void step_invert(Step *step, Tcl_Obj *part);

/* The length of a string, unless it is too long to be handled by its characters. */
int step_count_characters(Tcl_Interp *interp, Tcl_Obj *string, Tcl_Size *length);

#endif
