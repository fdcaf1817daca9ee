/* Errors that several of the assignment commands raise. Each function gives TCL_ERROR. */
#ifndef MOO_ERROR_H
#define MOO_ERROR_H

#include "value/base.h"

/* Leaves the message, and the errorCode `MOO code`. */
COLD int error_raise(Tcl_Interp *interp, const char *code, TAKEN Tcl_Obj *message);

/* Keeps the message that Tcl has left, under the errorCode `MOO code`. */
COLD int error_recode(Tcl_Interp *interp, const char *code);

/* As error_raise, for the message `before "text" after`; a long text is cut short. */
COLD int error_quoting(Tcl_Interp *interp, const char *code, const char *before, const char *text,
                       const char *after);

/* `MOO E_INVARG`, for the message `what "text": problem`. The problem may be the result's text. */
COLD int error_malformed(Tcl_Interp *interp, const char *what, const char *text,
                         const char *problem);

/* `MOO LIMIT nesting`; `things` is a plural, such as "targets". */
COLD int error_too_deep(Tcl_Interp *interp, const char *things);

/* `MOO LIMIT memory`; `thing` is what would grow too large, such as "list". */
COLD int error_too_large(Tcl_Interp *interp, const char *thing);

/* Adds the line of errorInfo that names a command and the failed line of its body. */
COLD int error_in_body(Tcl_Interp *interp, const char *command);

/* Whether the pending error's errorCode is these words, which a NULL ends. */
COLD bool error_is(Tcl_Interp *interp, const char *const words[]);

/* Whether the pending error is that of `interp cancel` or `interp limit`, which nothing may drop.
 */
COLD bool error_is_interruption(Tcl_Interp *interp);

#endif
