/* Rewrites source so that it does not use as names the words that the language gained later. */
#ifndef MOO_RENAME_H
#define MOO_RENAME_H

#include "value/list.h"

enum {
    WORD_BREAK = 1 << 0,
    WORD_CONTINUE = 1 << 1,
    WORD_E_FLOAT = 1 << 2,
    WORD_E_FILE = 1 << 3,
    WORD_E_EXEC = 1 << 4,
    WORD_E_INTRPT = 1 << 5,
    WORDS_OF_FLOATS = 3 << 6, /* INT and FLOAT */
    WORDS_OF_TOAST = 63 << 8  /* MAP, ANON, WAIF, BOOL, true and false */
};

typedef int WordSet;

typedef struct {
    WordSet variables;    /* these get underscores, until no other variable has the name */
    WordSet members;      /* these are quoted where they name a property, verb or function */
    bool predates_floats; /* `1.name` is a property of 1 */
} Renaming;

/* The set of just this word, or the empty one. */
WordSet rename_word(const char *word, Tcl_Size size);

/* The words that are anywhere in a source, even in its strings. */
WordSet rename_mentioned(const char *source);

/*
 * The new source, with the same lines; the same object if nothing changed. `variables` is NULL or a
 * task's list of {name, ...}, which nothing shares. Its names are changed to match.
 */
Value rename_source(Meter *meter, const Renaming *renaming, Value source, const List *variables);

#endif
