/* Writes the values of a database, however deep, without recursion. */
#ifndef MOO_WRITE_VALUES_H
#define MOO_WRITE_VALUES_H

#include "database/definers.h"
#include "database/write_lines.h"

typedef struct WriteLevel WriteLevel;

typedef struct {
    LineWriter *writer;
    Definers *definers;
    SpellingPlace place;
    Tcl_HashTable waifs;             /* by serial, which a waif shares with its copy in a clone */
    Tcl_HashTable map_orders;        /* by address */
    Tcl_HashTable anonymous_numbers; /* by serial too */
    IdArray anonymous; /* those that have been referred to, in the order of their numbers */
    ARRAY(WriteLevel) levels;
    Value stand_ins; /* for rescue_name() */
} ValueWriter;

void value_writer_init(ValueWriter *values, LineWriter *writer, Definers *definers);
void value_writer_free(ValueWriter *values);

/* From now on, maps that were loaded in another order than ours are written in that order. */
void value_writer_restore_orders(ValueWriter *values);

/* A line of text that must stay unlike the other keys of `fellows`. */
void write_name(ValueWriter *values, Tcl_Obj *name, const Map *fellows);

/* It may also be TYPE_CLEAR or TYPE_NONE. */
void write_value(ValueWriter *values, Value value);

#endif
