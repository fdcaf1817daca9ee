/*
 * MOO values as Tcl values. The Tcl form of a list or map is made once, from the forms of its
 * elements and with no text generated, and is kept until the collection is edited.
 */
#ifndef MOO_TO_TCL_H
#define MOO_TO_TCL_H

#include "value/value.h"

typedef struct {
    Tcl_Obj *object;
    Tcl_Obj *pin; /* for a borrowed list: keeps its elements in place whatever `object` becomes */
    /* Tcl prints a nested value by recursion and panics past 2 GB, so these two are bounded. */
    int depth;
    int64_t printed_size; /* an estimate; -1 until a borrowed list is measured */
} TclForm;

void tcl_form_free(TclForm *form);

static inline void tcl_form_drop(TclForm **form)
{
    if (*form != NULL) {
        tcl_form_free(*form);
        *form = NULL;
    }
}

/* The Tcl value, with no reference added for the caller; NULL, with a fault, past a limit. */
Tcl_Obj *value_to_tcl(Meter *meter, Value value);

#endif
