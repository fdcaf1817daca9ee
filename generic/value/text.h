/*
 * A MOO string is a Tcl_Obj, and counts characters as Tcl does.
 *
 * To index in constant time and append in place, a string that MOO works on gets one of two
 * internal representations: "ASCII", which is that fact, the room in its buffer and perhaps its
 * hash, or "wide", which adds an array of its characters. Both are caches. Tcl may drop them at any
 * time, and the value is always the object's bytes.
 */
#ifndef MOO_TEXT_H
#define MOO_TEXT_H

#include "value/meter.h"
#include "value/scatter_range.h"
#include "value/wordwise.h"

#include <string.h>

extern const Tcl_ObjType text_ascii_type;

/* The characters of a string, in whichever width. Good until Tcl code runs or it is edited. */
typedef struct {
    const char *bytes;        /* NULL unless the string is ASCII */
    const Tcl_UniChar *units; /* NULL if it is */
    Tcl_Size length;
} Characters;

static inline BORROWED Value text_borrow(Tcl_Obj *text)
{
    return (Value){.text = text, .type = TYPE_STR};
}

static inline Value text_from_obj(Tcl_Obj *text)
{
    return value_retain(text_borrow(text));
}

/* These two are for short strings and know no limit. */
Value text_from_bytes(const char *bytes, Tcl_Size size);
Value text_from_c(const char *string);

/* Makes a string of a ckalloc'd buffer that has room for `capacity` bytes and a NUL. */
Value text_adopt(TAKEN char *bytes, Tcl_Size size, Tcl_Size capacity);

/* For an object that has no bytes yet. */
const char *text_make_bytes(Tcl_Obj *text);

/* Tcl's UTF-8, with a NUL at the end. */
static inline const char *text_bytes(Tcl_Obj *text)
{
    return LIKELY(text->bytes != NULL) ? text->bytes : text_make_bytes(text);
}

/* In bytes. */
static inline Tcl_Size text_size(Tcl_Obj *text)
{
    (void)text_bytes(text);
    return text->length;
}

Characters text_classify(Tcl_Obj *text);

static inline Characters text_characters(Tcl_Obj *text)
{
    if (LIKELY(text->typePtr == &text_ascii_type)) {
        return (Characters){.bytes = text->bytes, .length = text->length};
    }
    return text_classify(text);
}

/* Whether it is known to be ASCII already. */
static ALWAYS_INLINE bool text_is_ascii(const Tcl_Obj *text)
{
    return text->typePtr == &text_ascii_type;
}

/* Its bytes_hash(), which a string that is known to be ASCII remembers. */
static ALWAYS_INLINE uint32_t text_hash(Tcl_Obj *text)
{
    void **const memo = &text->internalRep.ptrAndLongRep.ptr;
    if (text_is_ascii(text) && *memo != NULL) {
        return (uint32_t)(uintptr_t)*memo;
    }
    const Tcl_Size size = text_size(text);
    const uint32_t hash = bytes_hash(text->bytes, size);
    if (text_is_ascii(text)) {
        *memo = (void *)(uintptr_t)hash;
    }
    return hash;
}

/* Makes the array of a long, wide string's characters now, while that can still be refused. */
bool text_prepare(Meter *meter, Tcl_Obj *text);

/* The bytes that its buffer has room for, as far as is known. */
size_t text_capacity(const Tcl_Obj *text);

/* The bytes that the array of a wide string's characters takes, or will when it is first needed. */
size_t text_index_bytes(const Tcl_Obj *text);

/* In characters. */
static inline Tcl_Size text_length(Tcl_Obj *text)
{
    return text_characters(text).length;
}

static inline unsigned characters_at(const Characters *characters, Tcl_Size index)
{
    return characters->units != NULL ? characters->units[index]
                                     : (unsigned char)characters->bytes[index];
}

/* 2 where a surrogate pair begins, else 1. */
Tcl_Size characters_step(const Characters *characters, Tcl_Size index);

/* As on the servers, only ASCII letters have a case. */
static inline unsigned text_fold(unsigned character)
{
    return character - 'A' < 26 ? character + ('a' - 'A') : character;
}

/* Whether `size` bytes spell `word`, in any case. */
bool text_is_word(const char *bytes, Tcl_Size size, const char *word);

/* Negative, zero or positive. */
int text_compare(Tcl_Obj *left, Tcl_Obj *right, bool case_matters);

/* Whether they are equal, in any case. */
static ALWAYS_INLINE bool text_is_alike(Tcl_Obj *left, Tcl_Obj *right)
{
    return left == right || (LIKELY(text_is_ascii(left) && text_is_ascii(right))
                                 ? left->length == right->length &&
                                       bytes_are_alike(left->bytes, right->bytes, left->length)
                                 : text_compare(left, right, false) == 0);
}

/* `count` characters from index `first`, counted from 0; they must exist. */
Value text_slice(Meter *meter, Tcl_Obj *text, Tcl_Size first, Tcl_Size count);

bool text_append(Meter *meter, Value *text, Tcl_Obj *more);
bool text_replace(Meter *meter, Value *text, RangeCut cut, Tcl_Obj *middle);

#endif
