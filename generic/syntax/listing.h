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
    /* Keeps the source's spare ones where && meets ||, and where ToastStunt lists them. */
    bool keeps_parentheses;
    /* If set, a function that is neither built in nor among these is called by call_function(). */
    const Names *host_functions;
    /* If set, is told before each line where in the source that line's first token was. */
    void (*before_line)(Listing *listing, Span token, int depth);
};

/* Whether a fully parenthesized listing encloses the node when it is an operand. */
bool listing_is_operation(const Node *node);

/* Whether a property's or verb's name is listed as a word, and not in parentheses. */
bool listing_is_bare_name(const Tree *tree, const Node *name);

/* Whether it is #0, which is listed as `$` before such a word. */
bool listing_is_system(const Node *holder);

/* Adds the statements' lines, each ended by a newline. */
void listing_add(Listing *listing, const Statement *statements);

#endif
