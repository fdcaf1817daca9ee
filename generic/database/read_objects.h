/* Reads LambdaMOO's database formats 1 to 4, and Stunt's and ToastStunt's 5 to 17. */
#ifndef MOO_READ_OBJECTS_H
#define MOO_READ_OBJECTS_H

#include "database/read_file.h"
#include "world/world.h"

/* Fills an empty world, using up the input. After a failure the world is fit only to be freed. */
bool read_world(DbJob *job, World *world, FileBytes *input);

#endif
