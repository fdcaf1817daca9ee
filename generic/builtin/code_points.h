/*
 * Strings as code points, for functions that go through a whole string. Nothing here keeps a
 * string's characters from one call to the next, so the meter may poll in between.
 */
#ifndef MOO_CODE_POINTS_H
#define MOO_CODE_POINTS_H

#include "value/builder.h"
#include "value/meter.h"

/* The character at an index from 0; past the end, 0. */
static inline unsigned code_points_unit(Tcl_Obj *text, Tcl_Size index)
{
    const Characters characters = text_characters(text);
    return index < characters.length ? characters_at(&characters, index) : 0;
}

/* The code point at `*index`, which must exist; moves past it. A surrogate pair is one. */
unsigned code_points_next(Tcl_Obj *text, Tcl_Size *index);

void code_points_add(Builder *out, unsigned code);

/* Spends one turn of a loop that fills the builder: false once that has failed. */
static inline bool code_points_go_on(Builder *out)
{
    out->failed = out->failed || !meter_spend(out->meter, 1);
    return !out->failed;
}

/* The value of a hexadecimal digit, else -1. */
static inline int code_points_hex_value(unsigned code)
{
    if (code - '0' < 10) {
        return (int)(code - '0');
    }
    return text_fold(code) - 'a' < 6 ? (int)(text_fold(code) - 'a' + 10) : -1;
}

static inline unsigned code_points_upper(unsigned code)
{
    return code - 'a' < 26 ? code - ('a' - 'A') : code;
}

#endif
