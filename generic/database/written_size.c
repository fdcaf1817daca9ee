#include "database/written_size.h"

#include "value/memory.h"
#include "value/text.h"
#include "value/waif.h"
#include "value/walk.h"

enum {
    LEAST_BYTES = 4 /* of any value: a digit for its type, one for itself, and two newlines */
};

typedef struct {
    Tcl_HashTable sizes;    /* by address: of each list and map; a waif has just an entry */
    ARRAY(Value) roots;     /* a waif is spelt out once, so its properties are measured apart */
    ARRAY(int64_t) entries; /* the total at which each open list or map began */
    int64_t total;
} Bulk;

static void add_step(Bulk *bulk, Walk *walk, Step step)
{
    const char *const address = (const char *)step.value.references;
    int is_new = 0;
    if (step.kind == STEP_CLOSE) {
        assert(bulk->entries.count > 0);
        const int64_t size = bulk->total - bulk->entries.items[--bulk->entries.count];
        Tcl_SetHashValue(Tcl_CreateHashEntry(&bulk->sizes, address, &is_new), (intptr_t)size);
        return;
    }
    bulk->total += LEAST_BYTES;
    if (step.kind == STEP_OPEN) {
        Tcl_HashEntry *const known = Tcl_FindHashEntry(&bulk->sizes, address);
        if (known == NULL) {
            ARRAY_PUSH(bulk->entries, bulk->total);
        } else {
            bulk->total += (intptr_t)Tcl_GetHashValue(known);
            walk_skip(walk);
        }
    } else if (step.value.type == TYPE_STR) {
        bulk->total += text_size(step.value.text) - 1;
    } else if (step.value.type == TYPE_WAIF) {
        Tcl_CreateHashEntry(&bulk->sizes, address, &is_new);
        if (is_new) {
            ARRAY_PUSH(bulk->roots, step.value.waif->properties);
        }
    }
}

bool written_size_exceeds(Value value, int64_t most)
{
    Bulk bulk = {.total = 0};
    Tcl_InitHashTable(&bulk.sizes, TCL_ONE_WORD_KEYS);
    ARRAY_PUSH(bulk.roots, value);
    while (bulk.roots.count > 0 && bulk.total <= most) {
        Walk walk;
        walk_begin(&walk, bulk.roots.items[--bulk.roots.count]);
        for (Step step = walk_next(&walk); step.kind != STEP_END && bulk.total <= most;
             step = walk_next(&walk)) {
            add_step(&bulk, &walk, step);
        }
        walk_end(&walk);
    }
    Tcl_DeleteHashTable(&bulk.sizes);
    free(bulk.roots.items);
    free(bulk.entries.items);
    return bulk.total > most;
}
