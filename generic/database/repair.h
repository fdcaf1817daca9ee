/* Drops the links to objects that do not exist, as the servers do when they load a database. */
#ifndef MOO_REPAIR_H
#define MOO_REPAIR_H

#include "database/verify.h"

/* Warns of each. `record` is the object's own. */
void repair_links(DbJob *job, const World *world, Object *object, ObjectRecord *record);

#endif
