/*
 * A parsed place. However deeply it nests it is a chain: a root, which is a variable or a call,
 * and the selectors applied to it. Root first, the chain has its words in their written order:
 *
 *     lindex [dict get $d $k] 0 1       root $d; selectors `dict get` $k and `lindex` 0 1
 *
 * A place is cached on its Tcl_Obj and counts references, so it outlives a change to that object.
 * A plain name is not, which leaves Tcl free to cache the variable's slot there.
 */
#ifndef MOO_PLACE_H
#define MOO_PLACE_H

#include "assign/place/step.h"
#include "assign/place/substitution.h"
#include "assign/variable.h"

/* One of the commands that select a part of a value. */
typedef struct {
    const char *command;
    const char *subcommand; /* or NULL */
    StepKind kind;
    Tcl_Size operands; /* how many follow the container, or -1 for any number */
    const char *usage;
} Accessor;

typedef struct {
    const Accessor *accessor;
    Substitution operands;
} Selector;

typedef struct {
    size_t references;
    Variable variable;         /* without a name if the root is a call or `set $name` */
    Substitution root_words;   /* the call, or the variable's name or key if substituted */
    bool root_is_set;          /* the root words are those after `set` */
    bool is_direct;            /* the root is a variable, and no word needs a script */
    ARRAY(Selector) selectors; /* outermost first, so to be applied from the last */
} Place;

/* Whether the word is just a variable's name, to be taken literally. */
bool place_is_name(Tcl_Obj *word);

/* The place that a word spells, or NULL after an error. */
Place *place_from_obj(Tcl_Interp *interp, Tcl_Obj *word);
void place_release(TAKEN Place *place);

/* Adds the line of errorInfo that names a command and its place. */
COLD void place_add_error_info(Tcl_Interp *interp, const char *command, Tcl_Obj *word);

/* Leaves the error that the accessor gives for a wrong number of arguments. */
COLD int place_wrong_operands(Tcl_Interp *interp, const Accessor *accessor);

#endif
