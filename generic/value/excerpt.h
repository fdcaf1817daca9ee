/* Shows a place in a text: its line, and a caret under it. */
#ifndef MOO_EXCERPT_H
#define MOO_EXCERPT_H

#include "value/builder.h"

typedef struct {
    Tcl_Size line, column; /* from 1; the column counts characters */
} Position;

Position excerpt_position(const char *text, Tcl_Size offset);

/* Adds two indented lines, each after a newline. A long line is cut down to the part that counts.
 */
void excerpt_add(Builder *out, const char *text, Tcl_Size offset);

/* Leaves a syntax error in the interpreter, with `MOO SYNTAX line column`, and gives TCL_ERROR. */
int excerpt_syntax_error(Tcl_Interp *interp, const char *text, Tcl_Size offset,
                         const char *message);

#endif
