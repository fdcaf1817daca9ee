/* Worlds as Tcl commands. */
#ifndef MOO_COMMAND_WORLD_H
#define MOO_COMMAND_WORLD_H

#include "command/commands.h"

/* A method. Its own arguments begin at `objv[skip]`, and the machine is kept while it runs. */
typedef int Method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[]);

/* An error if the world is in the middle of an operation. */
int worlds_check_free(const Machine *machine);

/* Ends a world's tasks and connections. */
void worlds_close(Machine *machine);

/* Runs a method, if the world is free. */
int worlds_run_method(Method *method, Machine *machine, Tcl_Size skip, Tcl_Size objc,
                      Tcl_Obj *const objv[]);

/* `moo world`. */
Tcl_ObjCmdProc world_command;

Method advance_method, check_method, connect_method, start_method, configure_method, cget_method,
    eval_method, function_method, program_method, save_method;

/* Applies the options of a new world, and loads or furnishes it. */
int configure_new(Machine *machine, Tcl_Size count, Tcl_Obj *const words[]);

/* Fills an empty world from the file and encoding of its settings. */
int database_load(Machine *machine);

#endif
