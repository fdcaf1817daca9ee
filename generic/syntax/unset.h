/* Finds where it matters that a variable is predefined. */
#ifndef MOO_UNSET_H
#define MOO_UNSET_H

#include "syntax/tree.h"

/* A bit for each Predefined. */
typedef uint32_t PredefinedSet;

/* The predefined variables that the code may read before it sets them; perhaps more, never fewer.
 */
PredefinedSet unset_reads(const Tree *tree);

#endif
