/* The options of a world: `configure`, `cget`, and those given when it is made. */
#ifndef MOO_CONFIGURE_H
#define MOO_CONFIGURE_H

#include "command/method.h"

Method configure_method, cget_method;

/* Applies the options of a new world, and loads it or makes it a minimal one. */
int configure_new(Machine *machine, Tcl_Size count, Tcl_Obj *const words[]);

#endif
