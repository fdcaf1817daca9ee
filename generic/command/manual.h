/* ::moo::Reference, which is private: the table of functions, for the manual to be made from. */
#ifndef MOO_MANUAL_H
#define MOO_MANUAL_H

#include "value/base.h"

Tcl_ObjCmdProc reference_command;

#endif
