/*
 * Memory that is handed out piece by piece and freed all at once. It begins in a buffer that its
 * owner lends, so a small job allocates nothing.
 */
#ifndef MOO_ARENA_H
#define MOO_ARENA_H

#include "value/memory.h"
#include "value/poison.h"

/* Under ASan a gap follows each piece, and all that is not handed out is out of bounds. */
enum {
    ARENA_GAP = HAS_ASAN ? 16 : 0
};

typedef struct ArenaBlock ArenaBlock;

/* All zeroes is an arena without a buffer. */
typedef struct {
    char *next;
    size_t room;        /* from `next` on */
    ArenaBlock *blocks; /* that it has allocated */
    void *buffer;
    size_t buffer_size;
} Arena;

/* A buffer is an array of these, for its alignment. */
typedef uint64_t ArenaWord;

static inline Arena arena_in(ArenaWord *buffer, size_t size)
{
    ASAN_POISON_MEMORY_REGION(buffer, size);
    return (Arena){(char *)buffer, size, NULL, buffer, size};
}

/* The room that a piece of this size uses up. */
static inline size_t arena_room_for(size_t size)
{
    return (size + ARENA_GAP + sizeof(ArenaWord) - 1) & ~(sizeof(ArenaWord) - 1);
}

/* Goes on in a new block, which has at least this much room. */
void arena_extend(Arena *arena, size_t room);

/* The memory is not zeroed. */
static inline void *arena_take(Arena *arena, size_t size)
{
    const size_t room = arena_room_for(size);
    if (UNLIKELY(room > arena->room)) {
        arena_extend(arena, room);
    }
    void *const piece = arena->next;
    arena->next += room;
    arena->room -= room;
    ASAN_UNPOISON_MEMORY_REGION(piece, size);
    return piece;
}

/* Enlarges a piece that came from here, or NULL. Without an arena it is memory_resize(). */
void *arena_enlarge(Arena *arena, void *piece, size_t old_size, size_t size);

/* Returns the items of a full array, with room for more. */
void *arena_grow(Arena *arena, void *items, Tcl_Size *capacity, size_t item_size);

/* ARRAY_PUSH, for an array that lives in the arena, or on the heap if that is NULL. */
#define ARENA_PUSH(arena, array, item)                                                      \
    ((array).items =                                                                        \
         LIKELY((array).count < (array).capacity)                                           \
             ? (array).items                                                                \
             : arena_grow(arena, (array).items, &(array).capacity, sizeof(*(array).items)), \
     (array).items[(array).count] = (item), (void)(array).count++)

/* The buffer is its owner's again. */
void arena_free(Arena *arena);

#endif
