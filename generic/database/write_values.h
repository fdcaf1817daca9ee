/* Writes the values of a database, however deep, without recursion. */
#ifndef MOO_DB_PACK_H
#define MOO_DB_PACK_H

#include "world/db_lineage.h"
#include "world/db_writer.h"

typedef struct PackLevel PackLevel;

typedef struct {
    DbWriter *writer;
    Lineage *lineage;
    SpellingPlace place;
    Tcl_HashTable waifs;      /* by serial, which a waif shares with its copy in a clone */
    Tcl_HashTable map_orders; /* by address */
    ARRAY(PackLevel) levels;
} Packer;

void pack_init(Packer *packer, DbWriter *writer, Lineage *lineage);
void pack_free(Packer *packer);

/* From now on, maps that were loaded in another order than ours are written in that order. */
void pack_restore_orders(Packer *packer);

/* It may also be TYPE_CLEAR or TYPE_NONE. */
void pack_value(Packer *packer, Value value);

#endif
