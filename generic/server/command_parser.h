/* The command parser: a typed line as words, objects and a preposition, and the verb that it means.
 */
#ifndef MOO_WORDS_H
#define MOO_WORDS_H

#include "world/verb.h"

enum {
    AMBIGUOUS_MATCH = -2,
    FAILED_MATCH = -3
};

/* Splits at spaces. Quotes keep words together, and a backslash takes the next character as it is.
 */
Value words_split(const char *line);

/* What a player means by a name: a number, "me", "here", or something carried or in the room. */
ObjectId words_match_object(World *world, ObjectId player, const char *name);

typedef struct {
    Value verb, args;
    Value command; /* {argstr, dobj, dobjstr, prepstr, iobj, iobjstr} */
    int preposition;
} Parsed;

/* False for a blank line. */
bool words_parse(World *world, ObjectId player, const char *line, Parsed *parsed);
void words_free(Parsed *parsed);

/* One of `argstr` to `iobjstr`. */
BORROWED Value words_part(const Parsed *parsed, Predefined variable);

/* The verb of the player, the room or either object that answers a command, else the room's `huh`.
 */
FoundVerb words_find_verb(World *world, ObjectId player, const Parsed *parsed, ObjectId *receiver);

#endif
