#include "database/text_pool.h"

#include "syntax/names.h"
#include "value/memory.h"
#include "value/packed_text.h"

enum {
    WAYS = 4,
    FILE_BYTES_PER_BUCKET = 4096,
    LEAST_BUCKETS = 64,
    MOST_BUCKETS = 1 << 20
};

/* A new string takes the first way that is empty, or the last. One that comes again moves up. */
struct PoolBucket {
    uint32_t hashes[WAYS];
    Tcl_Obj *texts[WAYS];
};

void text_pool_init(TextPool *pool, int64_t file_size)
{
    uint32_t count = LEAST_BUCKETS;
    while (count < MOST_BUCKETS && count < file_size / FILE_BYTES_PER_BUCKET) {
        count *= 2;
    }
    *pool = (TextPool){memory_new(count * sizeof(PoolBucket)), count - 1};
}

void text_pool_free(TextPool *pool)
{
    for (uint32_t i = 0; i <= pool->mask; i++) {
        for (int way = 0; way < WAYS && pool->buckets[i].texts[way] != NULL; way++) {
            value_release(text_borrow(pool->buckets[i].texts[way]));
        }
    }
    free(pool->buckets);
}

static bool spells(Tcl_Obj *text, const char *bytes, Tcl_Size size)
{
    return text->length == size && memcmp(packed_text_peek(text), bytes, (size_t)size) == 0;
}

static Value promote(PoolBucket *bucket, int way)
{
    Tcl_Obj *const text = bucket->texts[way];
    const uint32_t hash = bucket->hashes[way];
    for (; way > 0; way--) {
        bucket->texts[way] = bucket->texts[way - 1];
        bucket->hashes[way] = bucket->hashes[way - 1];
    }
    bucket->texts[0] = text;
    bucket->hashes[0] = hash;
    return text_from_obj(text);
}

Value text_pool_get(TextPool *pool, const char *bytes, Tcl_Size size)
{
    const uint32_t hash = bytes_hash(bytes, size);
    PoolBucket *const bucket = &pool->buckets[hash & pool->mask];
    int way = 0;
    for (; way < WAYS && bucket->texts[way] != NULL; way++) {
        if (bucket->hashes[way] == hash && spells(bucket->texts[way], bytes, size)) {
            return promote(bucket, way);
        }
    }
    if (way == WAYS) {
        value_release(text_borrow(bucket->texts[--way]));
    }
    const Value text = packed_text_new(bytes, size);
    bucket->texts[way] = value_retain(text).text;
    bucket->hashes[way] = hash;
    return text;
}
