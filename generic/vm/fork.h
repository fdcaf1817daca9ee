/* The fork statement: makes the new task, and hands it to the server. */
#ifndef MOO_FORK_H
#define MOO_FORK_H

#include "vm/task.h"

/* FORK. */
Flow fork_instruction(Task *task, const Instruction *at);

/* Reads a delay in seconds: false, with a fault, unless it is a number and not negative. */
bool fork_parse_delay(Meter *meter, Value delay, double *seconds);

#endif
