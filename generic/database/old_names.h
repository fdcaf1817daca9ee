/*
 * Words that old code could use as names, and that a later format took as a keyword, an error or a
 * predefined variable. Such a variable is renamed as the servers do it, with underscores at its
 * end.
 */
#ifndef MOO_OLD_NAMES_H
#define MOO_OLD_NAMES_H

#include "database/read_lines.h"
#include "world/verb.h"

/* Rewrites the verbs and forked tasks of a world that has just been read, where they need it. */
void old_names_load(LineReader *reader);

/* The same for one verb. False if memory is short. */
bool old_names_load_verb(Meter *meter, const World *world, Verb *verb);

/* A loaded verb's text, such that it means in `format` what it meant in its own. */
Value old_names_text(Meter *meter, const World *world, const Verb *verb, int format);

#endif
