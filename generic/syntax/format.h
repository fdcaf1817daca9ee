/* Lays source out as the server lists it, but keeps its comments and never changes its meaning. */
#ifndef MOO_FORMAT_H
#define MOO_FORMAT_H

#include "syntax/tree.h"

/* The tree must have no errors. The last line has no newline. */
Value format_tree(Meter *meter, const Tree *tree);

#endif
