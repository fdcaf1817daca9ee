/* The words for a verb's arguments. Prepositions come in numbered sets such as "with/using". */
#ifndef MOO_PREPOSITION_H
#define MOO_PREPOSITION_H

#include "world/verb.h"

/* "none", "any" or "this"; the second function reads one, in any case. */
const char *specifier_name(Specifier specifier);
bool specifier_parse(const char *text, Tcl_Size size, Specifier *specifier);

/* Also "none" and "any". */
const char *preposition_name(int preposition);

/* Reads one as a verb's definition may give it: any of its set, the whole set, or its number. */
bool preposition_parse(const char *text, int *preposition);

/* How many of the words make up the preposition that they begin with, or 0. */
Tcl_Size preposition_match(const Value *words, Tcl_Size count, int *preposition);

#endif
