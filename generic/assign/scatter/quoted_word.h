/* Substitution as in a quoted word. Unlike `subst`, it lets `break` and `return` through. */
#ifndef MOO_QUOTED_WORD_H
#define MOO_QUOTED_WORD_H

#include "value/base.h"

/* A script, held for the caller, whose result is `text` substituted. NULL after a syntax error. */
Tcl_Obj *quoted_word_script(Tcl_Interp *interp, const char *text);

#endif
