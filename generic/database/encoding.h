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

bool encoding_is_utf8(const char *bytes, size_t size);

/* These give false unless the way back is exact. Either way they initialise `out`. */
bool encoding_decode(Tcl_Encoding encoding, const char *bytes, Tcl_Size size, Tcl_DString *out);
bool encoding_encode(Tcl_Encoding encoding, const char *text, Tcl_Size size, Tcl_DString *out);

/* The code point of the first character that encoding_encode() refuses. */
unsigned encoding_misfit(Tcl_Encoding encoding, const char *text, Tcl_Size size);

#endif
