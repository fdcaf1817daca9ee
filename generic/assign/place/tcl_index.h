/* Tcl's indexes, such as 2, end and end-1, for which Tcl 8.6 has no public reader. */
#ifndef MOO_TCL_INDEX_H
#define MOO_TCL_INDEX_H

#include "value/base.h"

typedef struct {
    bool from_end;
    int64_t offset; /* small enough that adding a length cannot overflow */
} TclIndex;

/* With a NULL `interp`, leaves no message. */
int tcl_index_read(Tcl_Interp *interp, Tcl_Obj *word, TclIndex *index);

static inline int64_t tcl_index_resolve(TclIndex index, Tcl_Size length)
{
    return index.from_end ? index.offset + length - 1 : index.offset;
}

/* As Tcl_GetWideIntFromObj, but refuses the values from 2**63 up that Tcl would wrap around. */
int tcl_index_read_integer(Tcl_Interp *interp, Tcl_Obj *word, int64_t *integer);

#endif
