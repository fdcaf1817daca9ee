/* Writes through a call: finds the setter that goes with a getter, and runs it. */
#ifndef MOO_SETTER_H
#define MOO_SETTER_H

#include "value/base.h"

/*
 * `getter` is a list, which no script can reach, of the words that would read the value. With no
 * setter the error is MOO E_VERBNF. Return the code to Tcl's non-recursive engine.
 */
int setter_call_nr(Tcl_Interp *interp, Tcl_Obj *getter, Tcl_Obj *value);

#endif
