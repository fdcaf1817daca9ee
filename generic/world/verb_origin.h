/* The file that a verb's code came from, and how that file's lines go with verb_code()'s. */
#ifndef MOO_VERB_ORIGIN_H
#define MOO_VERB_ORIGIN_H

#include "world/verb.h"

/*
 * Says that the lines of the verb's source are those of a file from `line` on. The verb must be
 * new, or fresh from verb_edit(). Giving it other code forgets the file.
 */
void verb_set_origin(Verb *verb, Value path, Tcl_Size line);

static inline bool verb_has_origin(const Verb *verb)
{
    return verb->file != NULL;
}

/* The line of the file at an offset in the source of a verb that has an origin. */
Tcl_Size verb_file_line(const Verb *verb, Tcl_Size offset);

typedef ARRAY(Tcl_Size) LineMap;

/*
 * Item n is the line of the file on which line n + 1 of verb_code() begins. It is empty if the verb
 * has no origin or does not compile. The caller frees the items.
 */
LineMap verb_file_lines(const World *world, const Verb *verb);

#endif
