/* A database's bytes as Tcl's text, and back. Neither way ever substitutes a character. */
#ifndef MOO_ENCODING_H
#define MOO_ENCODING_H

#include "value/base.h"

/* Converting may triple a text, which must then still fit a Tcl_Obj. */
enum {
    MOST_TEXT_BYTES = 1 << 29
};

/* NULL, with an error in the interpreter, if it is unknown or does not spell ASCII as ASCII. */
Tcl_Encoding encoding_open(Tcl_Interp *interp, const char *name);

/*
 * Half of a surrogate pair counts as UTF-8, in the three bytes that its number would take. Two such
 * halves in a row that make a pair do not, since they would not be saved with the same bytes.
 */
bool encoding_is_utf8(const char *bytes, size_t size);

/* Writes up to four bytes, and gives how many. */
Tcl_Size encoding_put_utf8(uint32_t code, char *out);

/* These give false unless the way back keeps the text. Either way they initialise `out`. */
bool encoding_decode(Tcl_Encoding encoding, const char *bytes, Tcl_Size size, Tcl_DString *out);
bool encoding_encode(Tcl_Encoding encoding, const char *text, Tcl_Size size, Tcl_DString *out);

/* The code point of the first character that encoding_encode() refuses. */
unsigned encoding_misfit(Tcl_Encoding encoding, const char *text, Tcl_Size size);

#endif
