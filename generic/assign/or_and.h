/* moo or|and ?option ...? script script ?script ...?: Dylan's | and &, which give values. */
#ifndef MOO_OR_AND_H
#define MOO_OR_AND_H

#include "value/base.h"

Tcl_ObjCmdProc logic_or_nr_command;
Tcl_ObjCmdProc logic_and_nr_command;

#endif
