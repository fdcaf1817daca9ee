#include "syntax/names.h"

#include "value/text.h"

#include <string.h>

uint32_t names_hash(const char *name, Tcl_Size size)
{
    uint32_t hash = 2166136261U;
    for (Tcl_Size i = 0; i < size; i++) {
        hash = (hash ^ text_fold((unsigned char)name[i])) * 16777619U;
    }
    return hash ^ (hash >> 15);
}

/* The bucket that holds the name, or the empty one where it belongs. */
static Tcl_Size *bucket_for(const Names *names, const char *name, Tcl_Size size, uint32_t hash)
{
    for (uint32_t i = hash;; i++) {
        Tcl_Size *const bucket = &names->buckets[i & names->mask];
        if (*bucket == 0) {
            return bucket;
        }
        const NameEntry *const entry = &names->entries.items[*bucket - 1];
        if (entry->hash == hash && text_is_word(name, size, entry->spelling)) {
            return bucket;
        }
    }
}

Tcl_Size names_find(const Names *names, const char *name, Tcl_Size size)
{
    return names->buckets == NULL ? NAME_ABSENT
                                  : *bucket_for(names, name, size, names_hash(name, size)) - 1;
}

static void double_buckets(Names *names)
{
    free(names->buckets);
    names->mask = names->mask * 2 + 1 < 15 ? 15 : names->mask * 2 + 1;
    names->buckets = memory_new(((size_t)names->mask + 1) * sizeof *names->buckets);
    for (Tcl_Size i = 0; i < names->entries.count; i++) {
        const NameEntry *const entry = &names->entries.items[i];
        *bucket_for(names, entry->spelling, entry->size, entry->hash) = i + 1;
    }
}

Tcl_Size names_add(Names *names, const char *name, Tcl_Size size)
{
    if ((uint32_t)names->entries.count * 2 >= names->mask) {
        double_buckets(names);
    }
    const uint32_t hash = names_hash(name, size);
    Tcl_Size *const bucket = bucket_for(names, name, size, hash);
    if (*bucket == 0) {
        const NameEntry entry = {memcpy(memory_new((size_t)size + 1), name, (size_t)size), size,
                                 hash};
        ARRAY_PUSH(names->entries, entry);
        *bucket = names->entries.count;
    }
    return *bucket - 1;
}

void names_free(Names *names)
{
    for (Tcl_Size i = 0; i < names->entries.count; i++) {
        free(names->entries.items[i].spelling);
    }
    free(names->entries.items);
    free(names->buckets);
    *names = (Names){0};
}
