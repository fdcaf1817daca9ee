/* What becomes of a fault: it turns into a value, is caught, or ends the task. */
#ifndef MOO_UNWIND_H
#define MOO_UNWIND_H

#include "vm/task.h"

/* Deals with the fault of the top frame's `at`. */
Flow unwind_fault(Task *task);

/* Carries an error (report.h) on up from the top frame's `at`. */
Flow unwind_error(Task *task, TAKEN Value report);

#endif
