/*
 * Reads a task that only a server can resume. It is kept as text, but for its values: waifs are
 * numbered anew at every save. One of formats 5 to 16 gains the lines that only format 17 has.
 */
#ifndef MOO_READ_KEPT_TASK_H
#define MOO_READ_KEPT_TASK_H

#include "database/read_values.h"

/* Gives an item for `part`, which is ARCHIVE_SUSPENDED or ARCHIVE_INTERRUPTED. */
Value read_kept_task(ValueReader *values, ArchivePart part);

#endif
