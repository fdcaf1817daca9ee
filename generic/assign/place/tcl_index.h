/* Tcl's indexes, such as 2, end and end-1, for which Tcl 8.6 has no public reader. */
#ifndef MOO_SUBSCRIPT_H
#define MOO_SUBSCRIPT_H

#include "value/base.h"

typedef struct {
    bool from_end;
    int64_t offset; /* small enough that adding a length cannot overflow */
} Subscript;

/* With a NULL `interp`, leaves no message. */
int subscript_read(Tcl_Interp *interp, Tcl_Obj *word, Subscript *subscript);

static inline int64_t subscript_resolve(Subscript subscript, Tcl_Size length)
{
    return subscript.from_end ? subscript.offset + length - 1 : subscript.offset;
}

/* As Tcl_GetWideIntFromObj, but refuses the values from 2**63 up that Tcl would wrap around. */
int subscript_read_integer(Tcl_Interp *interp, Tcl_Obj *word, int64_t *integer);

#endif
