/* A verb's names in full, as code would call it: `look` and `examine` for "l*ook examine". */
#ifndef MOO_WORLD_VERB_NAMES_H
#define MOO_WORLD_VERB_NAMES_H

#include "value/value.h"

/* The first name, which may be empty. `*names` moves on to the next, or to the end. */
Value verb_names_take(const char **names);

/* The name by which reports know a verb: its first, or "*" if that is nothing but stars. */
Tcl_Obj *verb_names_new_label(Value names);

#endif
