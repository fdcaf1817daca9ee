/*
 * Allocation for our own structures, whose size a script cannot choose freely. Like ckalloc it
 * panics when memory runs out; unlike ckalloc it is visible to ASan and valgrind. Values, which
 * a script can make as large as it likes, go through meter.h instead.
 */
#ifndef MOO_MEMORY_H
#define MOO_MEMORY_H

#include "value/base.h"

#include <stdlib.h>
#include <string.h>

/* Zeroed memory, to be given to free(). */
void *memory_new(size_t size);
void *memory_resize(void *block, size_t size);

/* Returns `items`, moved if need be so that it has room for index `count`. */
void *memory_grow(void *items, Tcl_Size count, Tcl_Size *capacity, size_t item_size);

/* A growing array; all zeroes is an empty one, and free(array.items) ends it. */
#define ARRAY(Item)               \
    struct {                      \
        Item *items;              \
        Tcl_Size count, capacity; \
    }

#define ARRAY_PUSH(array, item)                                                                \
    ((array).items =                                                                           \
         memory_grow((array).items, (array).count, &(array).capacity, sizeof(*(array).items)), \
     (array).items[(array).count] = (item), (void)(array).count++)

#define ARRAY_REMOVE(array, index)                                      \
    (void)memmove((array).items + (index), (array).items + (index) + 1, \
                  (size_t)(--(array).count - (index)) * sizeof(*(array).items))

#endif
