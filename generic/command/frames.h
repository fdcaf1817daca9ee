/* The frames of the task that the debugger has stopped: `$w frames`, and `$w eval -frame`. */
#ifndef MOO_FRAMES_H
#define MOO_FRAMES_H

#include "command/method.h"
#include "vm/task.h"

Method frames_method;

/* The frame that a number stands for; NULL, with an error in the interpreter, if there is none. */
Frame *frames_choose(const Machine *machine, Tcl_Obj *number);

/* Puts a task of `eval`, which has yet to start, in a stopped frame's place. */
int frames_enter(Task *task, Frame *stopped);

/* Gives the stopped frame what that task has assigned to its variables. */
void frames_write_back(const Task *task, Frame *stopped);

#endif
