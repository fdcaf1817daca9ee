/* What `-load`, `save` and `export` share: progress, the encoding, and the errors and warnings. */
#ifndef MOO_DATABASE_JOB_H
#define MOO_DATABASE_JOB_H

#include "database/job.h"
#include "vm/machine.h"

typedef enum {
    JOB_LOAD,
    JOB_SAVE,
    JOB_EXPORT
} JobKind;

/* The job has failed at once in a safe interpreter. */
void database_job_begin(Machine *machine, DbJob *job);

/* False, with an error in the interpreter, if it will not do. */
bool database_job_open_encoding(Machine *machine, DbJob *job, const char *name);

/* Leaves the job's problem in the interpreter, or gives its warnings to `-log`. */
int database_job_end(Machine *machine, DbJob *job, Tcl_Obj *path, JobKind kind);

#endif
