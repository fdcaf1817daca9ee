/* The version of the database format that first had each thing. */
#ifndef MOO_FORMATS_H
#define MOO_FORMATS_H

typedef enum {
    FORMAT_WITH_BREAK = 2,
    FORMAT_WITH_FLOATS = 3, /* and frames that say which language their code is in */
    FORMAT_WITH_LISTED_RELATIONS = 5,
    FORMAT_WITH_TASK_LOCALS = 6,
    FORMAT_WITH_E_FILE = 8,
    FORMAT_WITH_E_EXEC = 9,
    FORMAT_WITH_INTERRUPTS = 10,
    FORMAT_WITH_ANY_THIS = 11,
    FORMAT_WITH_ITERATORS = 12, /* and other bytecode for a loop over a list */
    FORMAT_WITH_ANONYMOUS = 13, /* and tasks before the objects */
    FORMAT_WITH_LAST_MOVE = 15,
    FORMAT_WITH_THREADS = 16
} FormatFeature;

enum {
    /* With bits that the servers no longer use, and ToastStunt's two for a dying object. */
    ALL_OBJECT_FLAGS = (1 << 11) - 1
};

#endif
