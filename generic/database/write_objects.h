/* Writes LambdaMOO's database format 4, and ToastStunt's 17. */
#ifndef MOO_WRITE_OBJECTS_H
#define MOO_WRITE_OBJECTS_H

#include "database/job.h"
#include "world/world.h"

typedef struct {
    Tcl_Obj *path;
    int format;        /* 4, 17, or 0 for the one that the world came in */
    Value forked;      /* tasks to write after the archive's (see archive.h), or TYPE_NONE */
    Value connections; /* {player, listener} pairs to replace the archive's, or TYPE_NONE */
} SaveRequest;

/*
 * Saves the world as it is now, whatever the job's `progress` does to it meanwhile. Gives the ids
 * of the tasks that had to be left out; or VALUE_FAILED, and then the old file is as it was.
 */
Value write_world(DbJob *job, const World *world, const SaveRequest *request);

/* A clone, with its definitions in order, whose archive has all that is to be written. */
World *write_snapshot(DbJob *job, const World *world, const SaveRequest *request);

#endif
