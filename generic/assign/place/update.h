/* moo update place command ?arg ...?: applies a command that changes a variable to any place. */
#ifndef MOO_UPDATE_H
#define MOO_UPDATE_H

#include "value/base.h"

/* Its name in ::moo. As `update` it would hide Tcl's from those with ::moo on their path. */
#define UPDATE_NAME "Update"

Tcl_ObjCmdProc update_nr_command;

#endif
