/* scatter list ?target ...?: MOO's scattering assignment for Tcl variables. */
#ifndef MOO_SCATTER_H
#define MOO_SCATTER_H

#include "value/base.h"

Tcl_ObjCmdProc scatter_nr_command;

#endif
