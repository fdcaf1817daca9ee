/* The text that is saved for a verb or a forked task, and whether the servers could load it. */
#ifndef MOO_SAVED_CODE_H
#define MOO_SAVED_CODE_H

#include "database/write_lines.h"
#include "world/verb.h"

/* Fails the writer if the format cannot hold the verb, and then the result may be a failure too. */
Value saved_code_of_verb(LineWriter *writer, const Verb *verb);

/* Fails the writer if a server could not load the task's code. See ForkField. */
void saved_code_check_fork(LineWriter *writer, const List *task);

#endif
