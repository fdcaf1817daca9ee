/* Reads the values of a database, however deep, without recursion. */
#ifndef MOO_DB_UNPACK_H
#define MOO_DB_UNPACK_H

#include "world/db_lineage.h"
#include "world/db_reader.h"

typedef struct OpenValue OpenValue;
typedef struct ReadWaif ReadWaif;

/* All zeroes but the reader is a new one. */
typedef struct {
    DbReader *reader;
    ARRAY(Value) items;    /* the parts so far of all that is open */
    ARRAY(OpenValue) open; /* lists, maps and waifs, outermost first */
    ARRAY(ReadWaif) waifs; /* by their numbers in the file */
} Unpacker;

void unpack_free(Unpacker *unpacker);

/* 0 on failure. */
Value unpack_value(Unpacker *unpacker);

/* The same, but it may also be `mark`, which is TYPE_CLEAR or TYPE_NONE. */
Value unpack_value_or(Unpacker *unpacker, Type mark);

/* A waif may come before its class, so it gets its properties when all the objects are known. */
bool unpack_settle_waifs(Unpacker *unpacker, Lineage *lineage);

#endif
