/* Saving a world, for `save` and for whatever else has tasks and connections to add. */
#ifndef MOO_DATABASE_JOB_H
#define MOO_DATABASE_JOB_H

#include "database/write_objects.h"
#include "vm/machine.h"

/* Leaves the ids of the tasks left out, or an error, in the interpreter. The machine must be kept.
 */
int database_save(Machine *machine, const SaveRequest *request);

/* The same, with the machine's own tasks and connections. `format` may be 0. */
int snapshot_save(Machine *machine, Tcl_Obj *path, int format);

#endif
