/* moo assign place value: Dylan's := for Tcl, where a place is the command that would read it. */
#ifndef MOO_ASSIGN_H
#define MOO_ASSIGN_H

#include "value/base.h"

Tcl_ObjCmdProc assign_nr_command;

#endif
