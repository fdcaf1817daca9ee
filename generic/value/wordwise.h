/* Short runs of bytes, a word at a time. A call to the C library would cost more than the work. */
#ifndef MOO_WORDWISE_H
#define MOO_WORDWISE_H

#include "value/base.h"

#include <string.h>

enum {
    CASE_BIT = 0x20 /* all that tells a capital letter from a small one */
};

/* The top bits of a product with this depend on all the bits of the other factor. */
#define HASH_MULTIPLIER UINT64_C(0x9E3779B97F4A7C15)

/* One in each byte of a word. */
#define EACH_BYTE UINT64_C(0x0101010101010101)

static ALWAYS_INLINE uint64_t bytes_eight(const char *bytes)
{
    uint64_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static ALWAYS_INLINE uint64_t bytes_four(const char *bytes)
{
    uint32_t word = 0;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* A word that holds every one of at most eight bytes, some perhaps twice. */
static ALWAYS_INLINE uint64_t bytes_few(const char *bytes, Tcl_Size size)
{
    const unsigned char *const each = (const unsigned char *)bytes;
    return size >= 4  ? bytes_four(bytes) << 32 | bytes_four(bytes + size - 4)
           : size > 0 ? (uint64_t)(each[0] << 16 | each[size >> 1] << 8 | each[size - 1])
                      : 0;
}

/* text_fold() of eight bytes at once. Each sum sets a byte's top bit from "A" on, or after "Z". */
static ALWAYS_INLINE uint64_t bytes_fold(uint64_t word)
{
    const uint64_t low = word & 0x7F * EACH_BYTE;
    const uint64_t capitals = (low + (0x80 - 'A') * EACH_BYTE) & ~(low + (0x7F - 'Z') * EACH_BYTE) &
                              ~word & 0x80 * EACH_BYTE;
    return word | capitals >> 2;
}

/* Quicker than folding, but it makes some marks alike too. */
static ALWAYS_INLINE uint64_t bytes_blur(uint64_t word)
{
    return word | CASE_BIT * EACH_BYTE;
}

static ALWAYS_INLINE bool bytes_words_are_alike(uint64_t left, uint64_t right)
{
    return left == right ||
           (bytes_blur(left) == bytes_blur(right) && bytes_fold(left) == bytes_fold(right));
}

/* Whether they are the same but for the case of ASCII letters. */
static ALWAYS_INLINE bool bytes_are_alike(const char *left, const char *right, Tcl_Size size)
{
    for (; size > 8; left += 8, right += 8, size -= 8) {
        if (!bytes_words_are_alike(bytes_eight(left), bytes_eight(right))) {
            return false;
        }
    }
    return bytes_words_are_alike(bytes_few(left, size), bytes_few(right, size));
}

static ALWAYS_INLINE uint64_t bytes_mix(uint64_t hash, uint64_t word)
{
    hash ^= bytes_fold(word);
    return (hash ^ hash >> 32) * HASH_MULTIPLIER;
}

/* The same for all that are alike. */
static inline uint32_t bytes_hash(const char *bytes, Tcl_Size size)
{
    uint64_t hash = (uint64_t)size * UINT64_C(0xC2B2AE3D27D4EB4F);
    for (; size > 8; bytes += 8, size -= 8) {
        hash = bytes_mix(hash, bytes_eight(bytes));
    }
    return (uint32_t)(bytes_mix(hash, bytes_few(bytes, size)) >> 32);
}

static inline bool bytes_are_ascii(const char *bytes, int64_t size)
{
    uint64_t seen = 0;
    for (; size > 8; bytes += 8, size -= 8) {
        seen |= bytes_eight(bytes);
    }
    return ((seen | bytes_few(bytes, (Tcl_Size)size)) & 0x80 * EACH_BYTE) == 0;
}

/* Copies from `piece` to twice as many bytes, as two pieces that may overlap. */
static ALWAYS_INLINE void bytes_copy_ends(char *to, const char *from, size_t size, size_t piece)
{
    memcpy(to, from, piece);
    memcpy(to + size - piece, from + size - piece, piece);
}

/* As memcpy. */
static ALWAYS_INLINE void bytes_copy(char *to, const char *from, Tcl_Size size)
{
    if (size < 4) {
        if (size > 0) {
            to[0] = from[0];
            to[size >> 1] = from[size >> 1];
            to[size - 1] = from[size - 1];
        }
    } else if (size <= 8) {
        bytes_copy_ends(to, from, (size_t)size, 4);
    } else if (size <= 16) {
        bytes_copy_ends(to, from, (size_t)size, 8);
    } else {
        memcpy(to, from, (size_t)size);
    }
}

#endif
