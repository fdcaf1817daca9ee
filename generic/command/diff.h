/* `moo diff` and `moo patch`, and what library/patch/ asks of worlds. */
#ifndef MOO_COMMAND_DIFF_H
#define MOO_COMMAND_DIFF_H

#include "value/base.h"

Tcl_ObjCmdProc diff_command;
Tcl_ObjCmdProc patch_command;

/*
 * ::moo::Inspect changes old new: as `moo diff`, with every slot that a patch must set.
 * ::moo::Inspect outline world: a dict of `isLambda`, `last`, `names` and `objects`.
 * ::moo::Inspect members world number: a dict of the object's `verbs` and `properties`.
 */
Tcl_ObjCmdProc inspect_command;

#endif
