/* Tree to bytecode. */
#ifndef MOO_COMPILE_H
#define MOO_COMPILE_H

#include "compile/program.h"

/*
 * The tree must have no errors. `source` is the string that it was parsed from; the program keeps
 * it, for messages. NULL if the system has too little memory.
 */
Program *compile_tree(const Tree *tree, Value source, bool raises_errors);

#endif
