/* A verb's code as text: setting it, listing it, and the server's words for what is wrong with it.
 */
#ifndef MOO_VERB_CODE_H
#define MOO_VERB_CODE_H

#include "world/verb.h"

/* A list of strings as one source.  E_TYPE if one is not. */
Value verb_code_from_lines(Meter *meter, const List *lines);

/* A text whose lines each end with a newline, as a list. */
Value verb_code_to_lines(Meter *meter, Tcl_Obj *text);

/* The list of messages that the server gives for a tree's errors, such as "Line 2:  syntax error".
 */
Value verb_code_complaints(const Tree *tree);

/* Gives a verb new source, which is known to parse. */
void verb_code_install(World *world, ObjectId id, Tcl_Size index, Value source);

/*
 * The verb's lines as one text. Source that does not parse comes back as it is. A call of an
 * unknown function is listed with call_function(), so that the lines can be programmed again.
 */
Value verb_code_listing(Meter *meter, const World *world, const Verb *verb,
                        const Names *host_functions, bool is_fully_parenthesized, bool is_indented);

#endif
