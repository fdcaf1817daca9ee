/*
 * Makes the strings of a database, so that equal ones are mostly one Tcl_Obj. Its table has a fixed
 * size, and forgets a string that has not come again sooner than one that has.
 */
#ifndef MOO_TEXT_POOL_H
#define MOO_TEXT_POOL_H

#include "value/value.h"

typedef struct PoolBucket PoolBucket;

typedef struct {
    PoolBucket *buckets;
    uint32_t mask;
} TextPool;

void text_pool_init(TextPool *pool, int64_t file_size);
void text_pool_free(TextPool *pool);

/* It may be packed: see packed_text.h. */
Value text_pool_get(TextPool *pool, const char *bytes, Tcl_Size size);

#endif
