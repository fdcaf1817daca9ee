/* Writes a world's archive: its tasks and connections. */
#ifndef MOO_WRITE_TASKS_H
#define MOO_WRITE_TASKS_H

#include "database/write_values.h"

/* Gives the ids of the tasks that the format cannot hold, which are left out with a warning. */
Value write_tasks(ValueWriter *values);

#endif
