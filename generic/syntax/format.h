/* Lays source out as the server lists it, but keeps its comments and never changes its meaning. */
#ifndef MOO_FORMAT_H
#define MOO_FORMAT_H

#include "syntax/tree.h"

typedef enum {
    FORMAT_AS_LISTED,
    FORMAT_KEEPING_LAYOUT /* blank lines, line breaks in a statement, and helpful parentheses */
} FormatStyle;

/* The tree must have no errors. The last line has no newline. */
Value format_tree(Meter *meter, const Tree *tree, FormatStyle style);

#endif
