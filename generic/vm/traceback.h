/* A stack as handlers get it, which may show each frame's variables. */
#ifndef MOO_TRACEBACK_H
#define MOO_TRACEBACK_H

#include "vm/task.h"

/* Adds what frame_variables() gave, as a map, to the list that describes the frame. */
bool traceback_append_variables(Meter *meter, Value *entry, Value pairs);

/* The stack down to `last` with its lines, and its variables if $server_options asks for them. */
Value traceback_stack(const Task *task, const Frame *last);

#endif
