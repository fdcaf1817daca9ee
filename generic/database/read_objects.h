/* Reads LambdaMOO's database formats 1 to 4, and ToastStunt's 17. */
#ifndef MOO_DB_LOAD_H
#define MOO_DB_LOAD_H

#include "world/db_input.h"
#include "world/world.h"

/* Fills an empty world. After a failure the world is fit only to be freed. */
bool load_world(DbJob *job, World *world, const DbInput *input);

#endif
