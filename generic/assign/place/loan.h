/*
 * Lends a part of a variable's value to a scratch variable while a command runs.
 *
 * Tcl edits only a value with one reference, so the part leaves a gap in its container. A trace on
 * the variable fills the gap before any script can see it, and notes that the root may change.
 */
#ifndef MOO_LOAN_H
#define MOO_LOAN_H

#include "assign/place/resolved.h"

typedef struct Loan Loan;

/*
 * The place has steps and a variable for its root, which has been read. `part` is the value there,
 * which the variable `scratch` holds too, or NULL. The place and name must outlive the loan.
 * Unless the command `runs_scripts`, there may be nothing to lend or watch, and the result is NULL.
 */
Loan *loan_begin(Tcl_Interp *interp, ResolvedPlace *resolved, Tcl_Obj *scratch,
                 BORROWED Tcl_Obj *part, bool runs_scripts);

/* Fills any gap. The place is left with its root only if that is still the variable's value. */
void loan_end(Tcl_Interp *interp, TAKEN Loan *loan);

#endif
