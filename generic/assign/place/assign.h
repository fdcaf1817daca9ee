/* moo assign place value: Dylan's := for Tcl, where a place is the command that would read it. */
#ifndef MOO_STORE_H
#define MOO_STORE_H

#include "value/base.h"

Tcl_ObjCmdProc store_nr_command;

#endif
