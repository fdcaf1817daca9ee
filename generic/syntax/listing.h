/* Tree to source, exactly as the server lists it. */
#ifndef MOO_LISTING_H
#define MOO_LISTING_H

#include "syntax/tree.h"
#include "value/builder.h"

typedef struct Listing Listing;

struct Listing {
    const Tree *tree;
    Builder *out;
    bool is_fully_parenthesized; /* as a database has it */
    bool is_indented;
    /* Departs from the server wherever its listing would mean something else. */
    bool is_faithful;
    /* If set, is told before each line where in the source that line's first token was. */
    void (*before_line)(Listing *listing, Span token, int depth);
};

/* Adds the statements' lines, each ended by a newline. */
void listing_add(Listing *listing, const Statement *statements);

#endif
