/*
 * Adds up the memory that things really take: with their spare room, their caches and the
 * allocator's share, and with whatever is shared counted once. Nothing may change meanwhile.
 */
#ifndef MOO_FOOTPRINT_H
#define MOO_FOOTPRINT_H

#include "value/memory.h"
#include "value/value.h"

/* All zeroes is an empty one. */
typedef struct {
    int64_t bytes;
    int depth;
    ARRAY(Value) waiting; /* what lies too deep to be entered at once */
    const void **seen;    /* a set of addresses, with open addressing */
    size_t seen_count, seen_capacity;
} Footprint;

/* Adds a value and all that it holds. */
void footprint_add(Footprint *footprint, Value value);

/* Adds a block from malloc(), unless `size` is 0. */
void footprint_add_block(Footprint *footprint, size_t size);

#define FOOTPRINT_ADD_ARRAY(footprint, array) \
    footprint_add_block(footprint, (size_t)(array).capacity * sizeof(*(array).items))

/* Whether a counted thing, which begins with its count, is met for the first time. */
bool footprint_is_new(Footprint *footprint, const Tcl_Size *references);

/* Frees it, and gives its bytes. */
int64_t footprint_finish(Footprint *footprint);

int64_t footprint_of(Value value);

/* About the bytes of a new value, without the parts that something else holds too. */
int64_t footprint_of_unshared(Value value);

#endif
