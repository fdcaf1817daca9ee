/*
 * moo proc name {target ...} body: a procedure whose arguments are scattered.
 *
 * It makes a real Tcl procedure. Targets that `proc` can express become its parameters. For any
 * others it takes `args` and begins with a prologue, which can fall back on ::moo::Unpack.
 */
#ifndef MOO_PROC_H
#define MOO_PROC_H

#include "value/base.h"

#define PROC_UNPACK "Unpack"

Tcl_ObjCmdProc proc_command;
Tcl_ObjCmdProc proc_unpack_nr_command;

#endif
