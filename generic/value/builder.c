#include "value/builder.h"

#include "value/meter.h"

void builder_init(Builder *out, Meter *meter)
{
    out->meter = meter;
    out->bytes = out->first_bytes;
    out->size = 0;
    out->capacity = (Tcl_Size)sizeof out->first_bytes;
    out->limit = meter == NULL ? DEFAULT_VALUE_BYTES : meter->sizes.string;
    out->failed = false;
}

void builder_discard(Builder *out)
{
    if (out->bytes != out->first_bytes) {
        ckfree(out->bytes);
    }
}

static bool grow(Builder *out, int64_t size)
{
    Meter *const meter = out->meter;
    if (size > out->limit) {
        return meter != NULL && meter_too_large(meter, TYPE_STR, out->limit);
    }
    const int64_t wanted = size + out->size / 2;
    const Tcl_Size capacity = wanted > out->limit ? out->limit : (Tcl_Size)wanted;
    if (meter != NULL && !meter_charge(meter, (size_t)(capacity - out->capacity))) {
        return false;
    }
    const bool first = out->bytes == out->first_bytes;
    char *const bytes = first ? attemptckalloc((unsigned)capacity + 1)
                              : attemptckrealloc(out->bytes, (unsigned)capacity + 1);
    if (bytes == NULL) {
        return meter != NULL && meter_out_of_memory(meter);
    }
    if (first) {
        memcpy(bytes, out->first_bytes, (size_t)out->size);
    }
    out->bytes = bytes;
    out->capacity = capacity;
    return true;
}

void builder_add_growing(Builder *out, const char *bytes, Tcl_Size size)
{
    if (!out->failed && grow(out, (int64_t)out->size + size)) {
        memcpy(out->bytes + out->size, bytes, (size_t)size);
        out->size += size;
    } else {
        out->failed = true;
        out->capacity = out->size;
    }
}

Value builder_finish(Builder *out)
{
    const bool small = out->bytes == out->first_bytes;
    if (out->meter != NULL &&
        (out->failed ||
         !meter_charge(out->meter, sizeof(Tcl_Obj) + (small ? (size_t)out->size : 0)))) {
        builder_discard(out);
        return VALUE_FAILED;
    }
    if (small) {
        out->bytes = memcpy(ckalloc((unsigned)out->size + 1), out->first_bytes, (size_t)out->size);
        out->capacity = out->size;
    }
    const Value text = text_adopt(out->bytes, out->size, out->capacity);
    return small || out->meter == NULL ? text : value_if(text_prepare(out->meter, text.text), text);
}

Tcl_Size int_to_digits(int64_t integer, char digits[INT_DIGITS])
{
    Tcl_Size first = INT_DIGITS;
    uint64_t magnitude = integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer;
    do {
        digits[--first] = (char)('0' + magnitude % 10);
        magnitude /= 10;
    } while (magnitude != 0);
    if (integer < 0) {
        digits[--first] = '-';
    }
    return first;
}

void builder_add_int(Builder *out, int64_t integer)
{
    char digits[INT_DIGITS];
    const Tcl_Size first = int_to_digits(integer, digits);
    builder_add(out, digits + first, INT_DIGITS - first);
}

void builder_add_slice(Builder *out, Tcl_Obj *text, Tcl_Size first, Tcl_Size count)
{
    if (text_characters(text).bytes != NULL) {
        builder_add(out, text->bytes + first, count);
        return;
    }
    /* Tcl does the encoding, so that a surrogate pair is spelt as this Tcl spells it. */
    const Tcl_Size end = first + count;
    while (first < end && !out->failed) {
        const Characters characters = text_characters(text);
        Tcl_Size piece = end - first < 64 ? end - first : 64;
        if (first + piece < end) {
            piece += characters_step(&characters, first + piece - 1) - 1;
        }
        Tcl_DString bytes;
        Tcl_DStringInit(&bytes);
        Tcl_UniCharToUtfDString(characters.units + first, piece, &bytes);
        builder_add(out, Tcl_DStringValue(&bytes), Tcl_DStringLength(&bytes));
        Tcl_DStringFree(&bytes);
        first += piece;
    }
}
