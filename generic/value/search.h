/* Finding one string in another. */
#ifndef MOO_SEARCH_H
#define MOO_SEARCH_H

#include "value/text.h"

enum {
    SEARCH_MISSED = -1,
    SEARCH_STOPPED = -2 /* the meter has a fault */
};

/* The index, from 0, of the first match that begins at `from` or later. */
Tcl_Size search_forward(Meter *meter, Tcl_Obj *subject, Tcl_Obj *what, Tcl_Size from,
                        bool case_matters);

/* The index of the last match that lies within the first `end` characters. */
Tcl_Size search_backward(Meter *meter, Tcl_Obj *subject, Tcl_Obj *what, Tcl_Size end,
                         bool case_matters);

#endif
