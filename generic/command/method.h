/* The methods of a world, and running them. The Tcl command that picks one is in world.c. */
#ifndef MOO_METHOD_H
#define MOO_METHOD_H

#include "vm/machine.h"

/* Its own arguments begin at `objv[skip]`, and the machine is kept while it runs. */
typedef int Method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[]);

/* An error if the world is in the middle of an operation. */
int method_check_free(const Machine *machine);

/* An error if the debugger holds a task, which no `action` that runs others may overtake. */
int method_check_running(const Machine *machine, const char *action);

/* Runs a method, if the world is free. */
int method_run(Method *method, Machine *machine, Tcl_Size skip, Tcl_Size objc,
               Tcl_Obj *const objv[]);

#endif
