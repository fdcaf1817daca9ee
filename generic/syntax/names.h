/* A table from names, in any case, to their numbers in order of arrival. */
#ifndef MOO_NAMES_H
#define MOO_NAMES_H

#include "syntax/arena.h"

typedef struct {
    char *spelling; /* as first given */
    Tcl_Size size;
    uint32_t hash;
} NameEntry;

/* All zeroes is an empty table. */
typedef struct {
    ARRAY(NameEntry) entries;
    Tcl_Size *buckets; /* an entry's number plus one */
    uint32_t mask;
    Arena *arena; /* that it grows in, or NULL for the heap */
} Names;

enum {
    NAME_ABSENT = -1,
    /* An entry, its buckets and a little beside it, in arrays that are about to double. */
    BYTES_PER_NAME = 128
};

Tcl_Size names_find(const Names *names, const char *name, Tcl_Size size);

/* The name's number; a new name gets the next. */
Tcl_Size names_add(Names *names, const char *name, Tcl_Size size);

/* A copy that cannot grow, and the room that it uses up in the arena. */
Names names_copy(const Names *names, Arena *arena);
size_t names_copy_room(const Names *names);

/* For a table on the heap. */
void names_free(Names *names);

#endif
