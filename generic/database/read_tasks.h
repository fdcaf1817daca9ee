/* Reads a database's tasks and connections into the world's archive. */
#ifndef MOO_DB_RESTORE_H
#define MOO_DB_RESTORE_H

#include "world/db_unpack.h"

void restore_archive(Unpacker *unpacker);

#endif
