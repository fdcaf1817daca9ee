/* Questions about a value that are answered from the form it has, without converting it. */
#ifndef MOO_INSPECT_H
#define MOO_INSPECT_H

#include "value/base.h"

/* What Tcl takes for white space, in a list and around a number. */
#define WHITE_SPACE " \t\n\v\f\r"

typedef enum {
    HELD_AS_TEXT, /* or as something that only its text can explain */
    HELD_AS_NUMBER,
    HELD_AS_LIST,
    HELD_AS_DICT,
    HELD_AS_BYTES,
    HELD_AS_UNICODE
} HeldAs;

/* A value that has its text is HELD_AS_TEXT, unless it is a number. */
HeldAs inspect_form(const Tcl_Obj *value);

bool inspect_is_empty(Tcl_Obj *value);

/* Whether two values have the same text. False if that would take making a long one. */
bool inspect_is_surely_same(Tcl_Obj *left, Tcl_Obj *right);

/* Whether the value is empty, or something that `if` takes as false. */
bool inspect_is_false(Tcl_Obj *value);

/* Gives the first element of a list, which is borrowed, or NULL if it has none. */
int inspect_first(Tcl_Interp *interp, Tcl_Obj *list, Tcl_Obj **first);

/* A new string of the value's first `size` characters or somewhat fewer; maybe all of them. */
Tcl_Obj *inspect_new_prefix(Tcl_Obj *value, Tcl_Size size, bool *is_whole);

#endif
