#include "syntax/arena.h"

enum {
    BLOCK_BYTES = 8000,
    /* A growing piece beyond this size has a block to itself, so that it leaves no copies behind.
     */
    LARGE_BYTES = 2048,
    FIRST_CAPACITY = 16
};

struct ArenaBlock {
    ArenaBlock *previous;
    ArenaWord words[];
};

static void *new_block(Arena *arena, size_t size)
{
    ArenaBlock *const block = memory_resize(NULL, sizeof *block + size);
    block->previous = arena->blocks;
    arena->blocks = block;
    return block->words;
}

void arena_extend(Arena *arena, size_t room)
{
    arena->room = room > BLOCK_BYTES ? room : BLOCK_BYTES;
    arena->next = new_block(arena, arena->room);
    ASAN_POISON_MEMORY_REGION(arena->next, arena->room);
}

void *arena_enlarge(Arena *arena, void *piece, size_t old_size, size_t size)
{
    if (arena == NULL) {
        return memory_resize(piece, size);
    }
    if (old_size <= LARGE_BYTES) {
        void *const larger = size <= LARGE_BYTES ? arena_take(arena, size) : new_block(arena, size);
        if (piece != NULL) {
            memcpy(larger, piece, old_size);
            ASAN_POISON_MEMORY_REGION(piece, old_size);
        }
        return larger;
    }
    ArenaBlock **link = &arena->blocks;
    while ((*link)->words != piece) {
        link = &(*link)->previous;
    }
    *link = memory_resize(*link, sizeof **link + size);
    return (*link)->words;
}

void *arena_grow(Arena *arena, void *items, Tcl_Size *capacity, size_t item_size)
{
    const Tcl_Size count = *capacity;
    if (count == 0 && arena != NULL && FIRST_CAPACITY * item_size <= LARGE_BYTES) {
        *capacity = FIRST_CAPACITY;
        return arena_take(arena, FIRST_CAPACITY * item_size);
    }
    *capacity = count == 0 ? FIRST_CAPACITY : count < TCL_SIZE_MAX / 2 ? count * 2 : TCL_SIZE_MAX;
    return arena_enlarge(arena, items, (size_t)count * item_size, (size_t)*capacity * item_size);
}

void arena_free(Arena *arena)
{
    while (arena->blocks != NULL) {
        ArenaBlock *const block = arena->blocks;
        arena->blocks = block->previous;
        free(block);
    }
    ASAN_UNPOISON_MEMORY_REGION(arena->buffer, arena->buffer_size);
}
