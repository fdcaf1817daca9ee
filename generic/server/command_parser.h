/* A typed line as words, objects and a preposition, and the verb that it means. */
#ifndef MOO_COMMAND_PARSER_H
#define MOO_COMMAND_PARSER_H

#include "world/verb.h"

enum {
    AMBIGUOUS_MATCH = -2,
    FAILED_MATCH = -3
};

/* Splits at spaces. Quotes keep words together, and a backslash quotes the next character. */
Value command_split(const char *line);

/* What a player means by a name: a number, "me", "here", or something carried or in the room. */
ObjectId command_match_object(World *world, ObjectId player, const char *name);

typedef struct {
    Value verb, args;
    Value command; /* {argstr, dobj, dobjstr, prepstr, iobj, iobjstr} */
    int preposition;
} ParsedCommand;

/* False for a blank line. */
bool command_parse(World *world, ObjectId player, const char *line, ParsedCommand *parsed);
void command_free(ParsedCommand *parsed);

/* One of `argstr` to `iobjstr`. */
BORROWED Value command_part(const ParsedCommand *parsed, Predefined variable);

/* The verb of the player, the room or either object that answers a command; else `huh`. */
FoundVerb command_find_verb(World *world, ObjectId player, const ParsedCommand *parsed,
                            bool is_huh_on_player, ObjectId *receiver);

#endif
