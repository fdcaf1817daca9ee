#include "value/memory.h"

static void *checked(void *block, size_t size)
{
    if (block == NULL) {
        Tcl_Panic("moo: unable to allocate %lu bytes", (unsigned long)size);
        abort();
    }
    return block;
}

void *memory_new(size_t size)
{
    return checked(calloc(1, size == 0 ? 1 : size), size);
}

void *memory_resize(void *block, size_t size)
{
    size += size == 0;
    return checked(block == NULL ? malloc(size) : realloc(block, size), size);
}

void *memory_grow(void *items, Tcl_Size count, Tcl_Size *capacity, size_t item_size)
{
    if (count < *capacity) {
        return items;
    }
    *capacity = count < 4 ? 8 : count < TCL_SIZE_MAX / 2 ? count * 2 : TCL_SIZE_MAX;
    return memory_resize(items, (size_t)*capacity * item_size);
}
