/* Calls of built-in functions. */
#ifndef MOO_CALL_H
#define MOO_CALL_H

#include "vm/task.h"

/* CALL_FUNCTION. */
Flow call_function(Task *task, const Instruction *at);

/* CALL_HOST. */
Flow call_host(Task *task, const Instruction *at);

/* Calls a function by name, as call_function() does; TYPE_NONE if there is none. */
Value call_by_name(Task *task, const char *name, Value *args, Tcl_Size count);

/* Ends the instruction that the top frame waits in with a result, unless that is TYPE_PENDING. */
Flow call_finish(Task *task, TAKEN Value result);

#endif
