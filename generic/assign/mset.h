/* mset varName ?value? ?varName value ...?: the multiple `set` that TIP 58 proposed. */
#ifndef MOO_MSET_H
#define MOO_MSET_H

#include "value/base.h"

Tcl_ObjCmdProc mset_command;

#endif
