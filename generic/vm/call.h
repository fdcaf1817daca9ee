/* Calls of built-in functions. */
#ifndef MOO_CALL_H
#define MOO_CALL_H

#include "vm/task.h"

/* CALL_FUNCTION. */
Flow call_function(Task *task, const Instruction *at);

/* Ends the instruction that the top frame waits in with a result, which may be VALUE_FAILED. */
Flow call_finish(Task *task, TAKEN Value result);

#endif
