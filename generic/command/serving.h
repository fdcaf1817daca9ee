/* What `moosh serve` needs of its world, and must have even if that is full or has no wizard. */
#ifndef MOO_SERVING_H
#define MOO_SERVING_H

#include "value/base.h"

/* The private command `::moo::Serving world request ?arg?`. */
Tcl_ObjCmdProc serving_command;

#endif
