/* The variables that `moo eval` starts with and hands back: `-vars`, `-upvar` and `-keep`. */
#ifndef MOO_BINDINGS_H
#define MOO_BINDINGS_H

#include "vm/task.h"

typedef struct {
    Tcl_Obj *vars, *upvar; /* NULL if not given */
    bool keep;
} Bindings;

/* These work on the task's bottom frame, and leave any error in the interpreter. */
int bindings_enter(Task *task, const Bindings *bindings);
int bindings_write_back(Task *task, const Bindings *bindings);

/* Remembers the variables if `-keep` was given, however the code ended. */
void bindings_keep(Task *task, const Bindings *bindings);

/* Advice on declaring a type, if the task's error comes of a string that has none; else TYPE_NONE.
 */
Value bindings_hint(const Task *task, const Bindings *bindings);

#endif
