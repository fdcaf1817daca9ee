/*
 * A MOO string is a Tcl_Obj, and counts characters as Tcl does.
 *
 * To index in constant time and append in place, a string that MOO works on gets one of two
 * internal representations: "ASCII", which is no more than that fact and the room in its buffer,
 * or "wide", which adds an array of its characters. Both are caches. Tcl may drop them at any
 * time, and the value is always the object's bytes.
 */
#ifndef MOO_TEXT_H
#define MOO_TEXT_H

#include "value/scatter_range.h"
#include "value/value.h"

#include <string.h>

extern const Tcl_ObjType text_ascii_type;

/* The characters of a string, in whichever width. Good until Tcl code runs or it is edited. */
typedef struct {
    const char *bytes;        /* NULL unless the string is ASCII */
    const Tcl_UniChar *units; /* NULL if it is */
    Tcl_Size length;
} Characters;

static inline bool bytes_are_ascii(const char *bytes, int64_t size)
{
    uint64_t seen = 0;
    int64_t i = 0;
    for (; i + 8 <= size; i += 8) {
        uint64_t word = 0;
        memcpy(&word, bytes + i, sizeof word);
        seen |= word;
    }
    for (; i < size; i++) {
        seen |= (unsigned char)bytes[i];
    }
    return (seen & 0x8080808080808080U) == 0;
}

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

/* Tcl's UTF-8, with a NUL at the end. */
static inline const char *text_bytes(Tcl_Obj *text)
{
    return LIKELY(text->bytes != NULL) ? text->bytes : Tcl_GetString(text);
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

/* `count` characters from index `first`, counted from 0; they must exist. */
Value text_slice(Meter *meter, Tcl_Obj *text, Tcl_Size first, Tcl_Size count);

bool text_append(Meter *meter, Value *text, Tcl_Obj *more);
bool text_replace(Meter *meter, Value *text, RangeCut cut, Tcl_Obj *middle);

#endif
