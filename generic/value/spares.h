/*
 * A few dead lists, strings and maps of each small size, kept to be used again. Most values die
 * young, and malloc and Tcl's allocator would cost more than the work done with them. A spare is
 * an ordinary block or Tcl_Obj, so any value may also be freed by value_release().
 */
#ifndef MOO_SPARES_H
#define MOO_SPARES_H

#include "value/poison.h"
#include "value/value.h"

enum {
    SHELF_ROOM = 31,
    LONGEST_SPARE_LIST = 16,
    SPARE_TEXT_SIZES = 4
};

typedef struct {
    size_t count;
    void *blocks[SHELF_ROOM];
} Shelf;

/* One set to an interpreter. */
struct Spares {
    Shelf lists[LONGEST_SPARE_LIST + 1]; /* by capacity */
    Shelf texts[SPARE_TEXT_SIZES];       /* see small_text.h */
    Shelf maps, map_nodes;
};

/* NULL if the shelf is empty. */
static ALWAYS_INLINE void *shelf_take(Shelf *shelf, size_t size)
{
    if (UNLIKELY(shelf->count == 0)) {
        return NULL;
    }
    void *const block = shelf->blocks[--shelf->count];
    ASAN_UNPOISON_MEMORY_REGION(block, size);
    return block;
}

/* False if the shelf is full. */
static ALWAYS_INLINE bool shelf_put(Shelf *shelf, void *block, size_t size)
{
    if (UNLIKELY(shelf->count == SHELF_ROOM)) {
        return false;
    }
    ASAN_POISON_MEMORY_REGION(block, size);
    shelf->blocks[shelf->count++] = block;
    return true;
}

void spares_free(TAKEN Spares *spares);

/* As value_free, keeping what there is room for. `spares` may be NULL. */
void spares_keep(Spares *spares, Value value);

/* As value_release and value_store. */
static ALWAYS_INLINE void spares_release(Spares *spares, TAKEN Value value)
{
    if (value_is_counted(value) && --*value.references == 0) {
        spares_keep(spares, value);
    }
}

static ALWAYS_INLINE void spares_store(Spares *spares, Value *slot, TAKEN Value value)
{
    const Value old = {.references = slot->references, .type = slot->type};
    value_put(slot, value);
    spares_release(spares, old);
}

#endif
