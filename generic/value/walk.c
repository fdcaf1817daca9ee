#include "value/walk.h"

#include "value/memory.h"

#include <string.h>

void walk_begin(Walk *walk, Value value)
{
    walk->top = value;
    walk->levels = walk->first_levels;
    walk->depth = 0;
    walk->capacity = COUNT_OF(walk->first_levels);
}

void walk_end(Walk *walk)
{
    if (walk->levels != walk->first_levels) {
        free(walk->levels);
    }
}

void walk_descend(Walk *walk, Value collection)
{
    if (walk->depth == walk->capacity) {
        const bool first = walk->levels == walk->first_levels;
        walk->levels = memory_grow(first ? NULL : walk->levels, walk->depth, &walk->capacity,
                                   sizeof(WalkLevel));
        if (first) {
            memcpy(walk->levels, walk->first_levels, sizeof walk->first_levels);
        }
    }
    walk->levels[walk->depth++] = (WalkLevel){collection, 0};
}
