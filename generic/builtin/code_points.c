#include "builtin/code_points.h"

enum {
    FIRST_PAIRED = 0x10000,
    HIGH_SURROGATE = 0xD800,
    LOW_SURROGATE = 0xDC00,
    SURROGATE_BITS = 10,
    SURROGATE_MASK = 0x3FF
};

unsigned code_points_next(Tcl_Obj *text, Tcl_Size *index)
{
    const Characters characters = text_characters(text);
    const unsigned first = characters_at(&characters, *index);
    if (first < HIGH_SURROGATE || characters_step(&characters, *index) == 1) {
        ++*index;
        return first;
    }
    const unsigned second = characters_at(&characters, *index + 1);
    *index += 2;
    return FIRST_PAIRED + ((first & SURROGATE_MASK) << SURROGATE_BITS) + (second & SURROGATE_MASK);
}

void code_points_add(Builder *out, unsigned code)
{
    if (code != 0 && code < ASCII_COUNT) {
        const char byte = (char)code;
        builder_add(out, &byte, 1);
        return;
    }
    Tcl_UniChar units[2] = {(Tcl_UniChar)code, 0};
    if (code >= FIRST_PAIRED) {
        units[0] = (Tcl_UniChar)(HIGH_SURROGATE + ((code - FIRST_PAIRED) >> SURROGATE_BITS));
        units[1] = (Tcl_UniChar)(LOW_SURROGATE + (code & SURROGATE_MASK));
    }
    Tcl_DString bytes;
    Tcl_DStringInit(&bytes);
    Tcl_UniCharToUtfDString(units, code >= FIRST_PAIRED ? 2 : 1, &bytes);
    builder_add(out, Tcl_DStringValue(&bytes), Tcl_DStringLength(&bytes));
    Tcl_DStringFree(&bytes);
}
