/* moo each ?option ...? varList kind source body: LPC's foreach, over a value or a place. */
#ifndef MOO_EACH_H
#define MOO_EACH_H

#include "value/base.h"

Tcl_ObjCmdProc each_nr_command;

#endif
