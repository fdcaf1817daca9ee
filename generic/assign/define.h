/* moo define name ?-type class? ?-check cmdPrefix? value: a variable that refuses wrong values. */
#ifndef MOO_DEFINE_H
#define MOO_DEFINE_H

#include "value/base.h"

Tcl_ObjCmdProc define_command;

#endif
