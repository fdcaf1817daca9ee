/* Calls of built-in functions. */
#ifndef MOO_CALL_BUILTIN_H
#define MOO_CALL_BUILTIN_H

#include "vm/task.h"

/* VALUE_FAILED, with the server's error, if the arguments do not fit the signature. */
Value call_builtin_check(const Call *call, const Signature *signature);

/* CALL_FUNCTION. */
Flow call_builtin(Task *task, const Instruction *at);

/* The same, in full, for `count` arguments in the registers from `first` on, or CALL_SPREAD. */
Flow call_builtin_checked(Task *task, Tcl_Size function, Register first, Tcl_Size count);

/* LENGTH and TYPEOF, in full. */
Flow call_builtin_unary(Task *task, const Instruction *at);

/* CALL_HOST. */
Flow call_builtin_host(Task *task, const Instruction *at);

/* Calls a function by name, as call_function() does; TYPE_NONE if there is none. */
Value call_builtin_named(Task *task, const char *name, Value *args, Tcl_Size count);

/* Ends the instruction that the top frame waits in with a result, unless that is TYPE_PENDING. */
static ALWAYS_INLINE Flow call_finish(Task *task, TAKEN Value result)
{
    Frame *const frame = task->frame;
    if (UNLIKELY(result.type == TYPE_PENDING)) {
        return task->state == TASK_RUNNING ? FLOW_RUN
               : task->state == TASK_ENDED ? FLOW_KILLED
                                           : FLOW_SUSPENDED;
    }
    if (UNLIKELY(value_failed(result))) {
        return FLOW_FAULT;
    }
    frame_store(frame, frame_register(frame, frame->at++->a), result);
    return FLOW_RUN;
}

#endif
