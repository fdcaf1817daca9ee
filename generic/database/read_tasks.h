/* Reads a database's tasks and connections into the world's archive. */
#ifndef MOO_READ_TASKS_H
#define MOO_READ_TASKS_H

#include "database/read_values.h"

void read_tasks(ValueReader *values);

#endif
