/* Reads the values of a database, however deep, without recursion. */
#ifndef MOO_READ_VALUES_H
#define MOO_READ_VALUES_H

#include "database/anonymous_numbers.h"
#include "database/definers.h"
#include "database/read_lines.h"

typedef struct OpenValue OpenValue;
typedef struct ReadWaif ReadWaif;

/* All zeroes but the reader is a new one. */
typedef struct {
    LineReader *reader;
    ARRAY(Value) items;    /* the parts so far of all that is open */
    ARRAY(OpenValue) open; /* lists, maps and waifs, outermost first */
    ARRAY(ReadWaif) waifs; /* by their numbers in the file */
    AnonymousNumbers anonymous;
} ValueReader;

void value_reader_free(ValueReader *values);

/* 0 on failure. */
Value read_value(ValueReader *values);

/* The same, but it may also be `mark`, which is TYPE_CLEAR or TYPE_NONE. */
Value read_value_or(ValueReader *values, Type mark);

/* A waif may come before its class, so it gets its properties when all the objects are known. */
bool value_reader_settle_waifs(ValueReader *values, Definers *definers);

#endif
