/* The instructions that need a world's objects. */
#ifndef MOO_MEMBER_H
#define MOO_MEMBER_H

#include "vm/task.h"

/* Properties, verb calls, forks and the host's functions. */
Flow member_operate(Task *task, const Instruction *at);

#endif
