/*
 * Short ASCII strings, which are made from spares. Each has a buffer that just fills a block of
 * Tcl's allocator, so a dead one can stand for any other of about its size.
 */
#ifndef MOO_SMALL_TEXT_H
#define MOO_SMALL_TEXT_H

#include "value/meter.h"
#include "value/text.h"

/* Tcl's blocks are of 32, 64, 128 and 256 bytes, of which it and the NUL take the overhead. */
enum {
    SMALLEST_TEXT_BLOCK = 32,
    TEXT_BLOCK_OVERHEAD = 18,
    SMALL_TEXT = (SMALLEST_TEXT_BLOCK << (SPARE_TEXT_SIZES - 1)) - TEXT_BLOCK_OVERHEAD
};

/* Which of those holds so many bytes, up to SMALL_TEXT. */
static ALWAYS_INLINE int text_block_for(size_t size)
{
    const size_t needed = size + TEXT_BLOCK_OVERHEAD;
    /* A branch lets the processor fetch a spare before it knows the size. */
    if (LIKELY(needed <= SMALLEST_TEXT_BLOCK)) {
        return 0;
    }
    return 1 + (needed > 2 * (size_t)SMALLEST_TEXT_BLOCK) +
           (needed > 4 * (size_t)SMALLEST_TEXT_BLOCK);
}

static ALWAYS_INLINE Tcl_Size text_block_capacity(int block)
{
    return (SMALLEST_TEXT_BLOCK << block) - TEXT_BLOCK_OVERHEAD;
}

/* The shelf for a dead string, or NULL if it cannot be a spare. */
static ALWAYS_INLINE Shelf *text_shelf_of(Spares *spares, const Tcl_Obj *text)
{
    if (!text_is_ascii(text)) {
        return NULL;
    }
    const size_t capacity = text->internalRep.ptrAndLongRep.value;
    const int block = text_block_for(capacity);
    return capacity == (size_t)text_block_capacity(block) ? &spares->texts[block] : NULL;
}

Tcl_Obj *text_allocate_small(int block);

/* A string of at most SMALL_TEXT bytes, which the caller is to fill with ASCII. It cannot fail. */
static ALWAYS_INLINE Value text_new_small(Meter *meter, Tcl_Size size)
{
    const int block = text_block_for((size_t)size);
    Tcl_Obj *text =
        meter->spares == NULL ? NULL : shelf_take(&meter->spares->texts[block], sizeof *text);
    if (UNLIKELY(text == NULL)) {
        text = text_allocate_small(block);
    }
    meter_note(meter, sizeof *text + (size_t)size);
    text->refCount = 1;
    text->internalRep.ptrAndLongRep.ptr = NULL;
    text->length = size;
    text->bytes[size] = '\0';
    return text_borrow(text);
}

/* The same, of two ASCII strings. */
static ALWAYS_INLINE Value text_join_small(Meter *meter, const Tcl_Obj *left, const Tcl_Obj *right)
{
    const Value joined = text_new_small(meter, left->length + right->length);
    bytes_copy(joined.text->bytes, left->bytes, left->length);
    bytes_copy(joined.text->bytes + left->length, right->bytes, right->length);
    return joined;
}

/* Whether a string of that size is one for text_new_small. */
static ALWAYS_INLINE bool text_is_small(const Meter *meter, int64_t size)
{
    return size <= SMALL_TEXT && size <= meter->sizes.string;
}

#endif
