/* moo or|and ?option ...? script script ?script ...?: Dylan's | and &, which give values. */
#ifndef MOO_OR_AND_H
#define MOO_OR_AND_H

#include "value/base.h"

Tcl_ObjCmdProc or_nr_command;
Tcl_ObjCmdProc and_nr_command;

#endif
