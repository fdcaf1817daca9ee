/*
 * A run of words from a place, ready to be substituted. Literals and plain variables need no
 * bytecode; if any word is more than that, they all become one script that makes a list of them.
 */
#ifndef MOO_SUBSTITUTION_H
#define MOO_SUBSTITUTION_H

#include "value/memory.h"

typedef struct {
    Tcl_Obj *text; /* the word's value, or the name of its variable */
    bool is_variable;
} Word;

/* All zeroes is no words. */
typedef struct {
    ARRAY(Word) plain;
    Tcl_Obj *script;      /* or NULL */
    bool reads_variables; /* among the plain words, so that a trace may run */
} Substitution;

/* The token after a token and all its components. */
static inline const Tcl_Token *token_after(const Tcl_Token *token)
{
    return token + 1 + token->numComponents;
}

/* The only substitution or text that a word token is made of, or NULL. */
const Tcl_Token *token_sole_part(const Tcl_Token *word);

/* `count` word tokens of a parsed command, from `first` on. */
Substitution substitution_from_command(const Tcl_Token *first, Tcl_Size count);

/* The key of a variable token that has one, as one word. */
Substitution substitution_from_key(const Tcl_Token *variable);

void substitution_end(Substitution *words);

/* The value of a plain word, or NULL after an error. */
static inline BORROWED Tcl_Obj *word_value(Tcl_Interp *interp, Word word)
{
    return word.is_variable ? Tcl_ObjGetVar2(interp, word.text, NULL, TCL_LEAVE_ERR_MSG)
                            : word.text;
}

/* Makes the list of their values the result. Return the code to Tcl's non-recursive engine. */
int substitution_run_nr(Tcl_Interp *interp, const Substitution *words);

#endif
