/* Writes a world's archive: its tasks and connections. */
#ifndef MOO_DB_STORE_H
#define MOO_DB_STORE_H

#include "world/db_pack.h"

/* Gives the ids of the tasks that the format cannot hold, which are left out with a warning. */
Value store_archive(Packer *packer);

#endif
