/* The prepositions of commands, which come in numbered sets such as "with/using". */
#ifndef MOO_PREPOSITION_H
#define MOO_PREPOSITION_H

#include "world/verb.h"

/* Also "none" and "any". */
const char *preposition_name(int preposition);

/* Reads one as a verb's definition may give it: any of its set, the whole set, or its number. */
bool preposition_parse(const char *text, int *preposition);

/* How many of the words make up the preposition that they begin with, or 0. */
Tcl_Size preposition_match(const Value *words, Tcl_Size count, int *preposition);

#endif
