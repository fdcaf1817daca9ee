#include "value/builder.h"

#include "value/meter.h"
#include "value/small_text.h"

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

_Static_assert(sizeof((Builder *)NULL)->first_bytes <= SMALL_TEXT, "builder_finish counts on it");

Value builder_finish(Builder *out)
{
    const bool small = out->bytes == out->first_bytes;
    if (small && out->meter != NULL && !out->failed && bytes_are_ascii(out->bytes, out->size)) {
        const Value text = text_new_small(out->meter, out->size);
        bytes_copy(text.text->bytes, out->bytes, out->size);
        return value_if(meter_spend(out->meter, 0), text);
    }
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

/* As builder_add, for pieces that are mostly short but whose sizes are not constants. */
static ALWAYS_INLINE void add_piece(Builder *out, const char *bytes, Tcl_Size size)
{
    if (LIKELY(size <= out->capacity - out->size)) {
        bytes_copy(out->bytes + out->size, bytes, size);
        out->size += size;
    } else {
        builder_add_growing(out, bytes, size);
    }
}

void builder_add_text(Builder *out, Tcl_Obj *text)
{
    const Tcl_Size size = text_size(text);
    add_piece(out, text->bytes, size);
}

static uint64_t magnitude_of(int64_t integer)
{
    return integer < 0 ? 0 - (uint64_t)integer : (uint64_t)integer;
}

Tcl_Size int_size(int64_t integer)
{
    Tcl_Size size = 1 + (integer < 0);
    for (uint64_t power = 10; power <= magnitude_of(integer); power *= 10) {
        size++;
    }
    return size;
}

char *int_write_before(int64_t integer, char *end)
{
    uint64_t magnitude = magnitude_of(integer);
    do {
        *--end = (char)('0' + magnitude % 10);
        magnitude /= 10;
    } while (magnitude != 0);
    if (integer < 0) {
        *--end = '-';
    }
    return end;
}

Tcl_Size int_to_digits(int64_t integer, char digits[INT_DIGITS])
{
    return (Tcl_Size)(int_write_before(integer, digits + INT_DIGITS) - digits);
}

void builder_add_int(Builder *out, int64_t integer)
{
    if (LIKELY(out->capacity - out->size >= INT_DIGITS)) {
        out->size += int_size(integer);
        int_write_before(integer, out->bytes + out->size);
        return;
    }
    char digits[INT_DIGITS];
    const Tcl_Size first = int_to_digits(integer, digits);
    builder_add(out, digits + first, INT_DIGITS - first);
}

void builder_add_slice(Builder *out, Tcl_Obj *text, Tcl_Size first, Tcl_Size count)
{
    if (text_characters(text).bytes != NULL) {
        add_piece(out, text->bytes + first, count);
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
