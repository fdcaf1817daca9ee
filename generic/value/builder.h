/*
 * Builds a string piece by piece. Once a limit is hit further pieces are ignored, so a caller
 * checks only the result, or `failed` inside a long loop.
 */
#ifndef MOO_BUILDER_H
#define MOO_BUILDER_H

#include "value/text.h"

#include <string.h>

typedef struct {
    Meter *meter;
    char *bytes;
    Tcl_Size size, capacity, limit;
    bool failed;
    char first_bytes[200];
} Builder;

/* Without a meter the result is cut short at `limit` and never fails: that is for messages. */
void builder_init(Builder *out, Meter *meter);

/* Ends the builder and gives its string, or VALUE_FAILED. */
Value builder_finish(Builder *out);
void builder_discard(Builder *out);

void builder_add_growing(Builder *out, const char *bytes, Tcl_Size size);

static inline void builder_add(Builder *out, const char *bytes, Tcl_Size size)
{
    if (LIKELY(size <= out->capacity - out->size)) {
        memcpy(out->bytes + out->size, bytes, (size_t)size);
        out->size += size;
    } else {
        builder_add_growing(out, bytes, size);
    }
}

static inline void builder_add_c(Builder *out, const char *string)
{
    builder_add(out, string, (Tcl_Size)strlen(string));
}

void builder_add_text(Builder *out, Tcl_Obj *text);

enum {
    INT_DIGITS = 20 /* with the sign */
};

/* How many characters an integer takes. */
Tcl_Size int_size(int64_t integer);

/* Writes an integer so that it stops just before `end`, and gives where it begins. */
char *int_write_before(int64_t integer, char *end);

/* Writes the integer at the end of `digits`, and gives the index where it begins. */
Tcl_Size int_to_digits(int64_t integer, char digits[INT_DIGITS]);

void builder_add_int(Builder *out, int64_t integer);

/* `count` characters from index `first`, counted from 0; they must exist. */
void builder_add_slice(Builder *out, Tcl_Obj *text, Tcl_Size first, Tcl_Size count);

#endif
