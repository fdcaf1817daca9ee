/* `moo eval`. */
#ifndef MOO_EVAL_H
#define MOO_EVAL_H

#include "vm/machine.h"

/* The options begin at `objv[skip]`. */
int eval_command(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[]);

#endif
