/* ::moo::Reference, which is private: the table of functions, for the manual to be made from. */
#ifndef MOO_REFERENCE_H
#define MOO_REFERENCE_H

#include "value/base.h"

Tcl_ObjCmdProc reference_command;

#endif
