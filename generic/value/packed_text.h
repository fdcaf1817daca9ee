/*
 * A string that may never be read, as most in a database are not. Tcl rounds a string's buffer up
 * to a power of two, so this one has none until somebody asks for its bytes. text_bytes() then
 * makes it a plain string. Until then they lie in the Tcl_Obj or in a block of their own size, and
 * `length` is true.
 */
#ifndef MOO_PACKED_TEXT_H
#define MOO_PACKED_TEXT_H

#include "value/text.h"

extern const Tcl_ObjType packed_within_type, packed_beside_type;

/* As text_from_bytes. */
Value packed_text_new(const char *bytes, Tcl_Size size);

static inline bool text_is_packed(const Tcl_Obj *text)
{
    return text->typePtr == &packed_within_type || text->typePtr == &packed_beside_type;
}

/* As text_bytes, but it leaves a packed string packed. Good until the string is next used. */
const char *packed_text_peek(Tcl_Obj *text);

/* The size of the block that a packed string has beside its Tcl_Obj; else 0. */
static inline size_t packed_text_block_size(const Tcl_Obj *text)
{
    return text->typePtr == &packed_beside_type ? (size_t)text->length + 1 : 0;
}

#endif
