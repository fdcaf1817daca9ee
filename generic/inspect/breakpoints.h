/*
 * A world's breakpoints. Each holds a verb by its definer and a name, and a line by its number, so
 * it outlasts the verb's code and even the verb.
 */
#ifndef MOO_BREAKPOINTS_H
#define MOO_BREAKPOINTS_H

#include "vm/frame.h"

typedef struct {
    ObjectId object;
    Value name;
    Tcl_Size line;
} Breakpoint;

typedef ARRAY(Breakpoint) Breakpoints;

/* The index of the one on that line of that verb, by any of its names; else -1. */
Tcl_Size breakpoints_find(const Breakpoints *all, const World *world, Breakpoint wanted);

void breakpoints_add(Breakpoints *all, Breakpoint breakpoint);
void breakpoints_remove(Breakpoints *all, Tcl_Size index);
void breakpoints_free(Breakpoints *all);

/* Whether a statement begins on a line from `first` to `last`. */
bool breakpoints_can_stop(const Program *program, Tcl_Size first, Tcl_Size last);

/* Whether there is one for the frame's next statement. One between statements is for the later. */
bool breakpoints_are_hit(const Breakpoints *all, const World *world, const Frame *frame);

#endif
