/* The instructions that call verbs. Each has a CallSite, which remembers what it last found. */
#ifndef MOO_CALL_SITE_H
#define MOO_CALL_SITE_H

#include "vm/task.h"

/* CALL_VERB and PASS. */
Flow call_site_verb(Task *task, const Instruction *at);
Flow call_site_pass(Task *task, const Instruction *at);

#endif
