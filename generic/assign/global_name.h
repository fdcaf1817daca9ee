/* Global names for exported commands, as fast as the commands themselves. */
#ifndef MOO_GLOBAL_NAME_H
#define MOO_GLOBAL_NAME_H

#include "value/base.h"

/*
 * Imports the command `home`::`name` into the global namespace, unless the name is taken there.
 * Being an import, it is no obstacle to a later `namespace import`. `proc` and `nr_proc`, which may
 * be NULL, are the command's own, and must ignore their client data.
 */
int global_name_create(Tcl_Interp *interp, const Tcl_Namespace *home, const char *name,
                       Tcl_ObjCmdProc *proc, Tcl_ObjCmdProc *nr_proc);

#endif
