/*
 * Raw bytes, and MOO's binary strings, which spell a byte as "~0A". Raw bytes are gathered in a
 * Builder that is then discarded, never finished.
 */
#ifndef MOO_BYTES_H
#define MOO_BYTES_H

#include "value/builder.h"

static inline void bytes_add_byte(Builder *raw, unsigned byte)
{
    const char character = (char)byte;
    builder_add(raw, &character, 1);
}

/* These two add standard UTF-8. */
void bytes_add_code_point(Builder *raw, unsigned code);
void bytes_add_utf8(Builder *raw, Tcl_Obj *text);

/* Adds each character up to 255 as that byte, and any other as UTF-8. */
void bytes_add_characters(Builder *raw, Tcl_Obj *text);

/*
 * Adds the bytes that a binary string spells; false with a fault. A malformed one is E_INVARG,
 * with `message`, unless that is NULL, for MOO code to see.
 */
bool bytes_decode(Builder *raw, Value binary, const char *message);

/* The binary string of some bytes. */
Value bytes_encode(Meter *meter, const char *bytes, Tcl_Size size);

/* Adds a byte as two hexadecimal digits, after a tilde if `is_escaped`. */
void bytes_add_hex(Builder *out, uint8_t byte, bool is_escaped);

#endif
