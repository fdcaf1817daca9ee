/* Tree to bytecode. */
#ifndef MOO_COMPILE_H
#define MOO_COMPILE_H

#include "compile/program.h"

/* No token is worth more than two ticks, so that the marks of such a source fit in `extra`. */
enum {
    SOURCE_LIMIT = 4000000
};

/*
 * The tree must have no errors. `source` is the string that it was parsed from, at most
 * SOURCE_LIMIT bytes long; the program keeps it, for messages.
 */
Program *compile_tree(const Tree *tree, Value source, bool raises_errors);

#endif
