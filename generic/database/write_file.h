/* A new file that takes an old one's place only when it is whole and on the disk. */
#ifndef MOO_DB_OUTPUT_H
#define MOO_DB_OUTPUT_H

#include "world/db_job.h"

typedef struct {
    Tcl_Obj *target, *temporary; /* absolute, since a callback may change the working folder */
    Tcl_Channel channel;
    bool is_native; /* not in a virtual file system */
} DbOutput;

/* Must be followed by output_close(), whether or not it succeeds. */
bool output_open(DbJob *job, DbOutput *output, Tcl_Obj *path);

bool output_write(DbJob *job, const DbOutput *output, const char *bytes, Tcl_Size size);

/* Puts the new file in place or, if the job has failed, removes it. */
bool output_close(DbJob *job, DbOutput *output);

#endif
