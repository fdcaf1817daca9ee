#include "syntax/names.h"

#include "value/wordwise.h"

#include <string.h>

/* The bucket that holds the name, or the empty one where it belongs. */
static Tcl_Size *bucket_for(const Names *names, const char *name, Tcl_Size size, uint32_t hash)
{
    for (uint32_t i = hash;; i++) {
        Tcl_Size *const bucket = &names->buckets[i & names->mask];
        if (*bucket == 0) {
            return bucket;
        }
        const NameEntry *const entry = &names->entries.items[*bucket - 1];
        if (entry->hash == hash && entry->size == size &&
            bytes_are_alike(name, entry->spelling, size)) {
            return bucket;
        }
    }
}

Tcl_Size names_find(const Names *names, const char *name, Tcl_Size size)
{
    return names->buckets == NULL ? NAME_ABSENT
                                  : *bucket_for(names, name, size, bytes_hash(name, size)) - 1;
}

static size_t bucket_bytes(const Names *names)
{
    return names->mask == 0 ? 0 : ((size_t)names->mask + 1) * sizeof *names->buckets;
}

static void double_buckets(Names *names)
{
    const size_t old_size = bucket_bytes(names);
    names->mask = names->mask == 0 ? 15 : names->mask * 2 + 1;
    names->buckets = arena_enlarge(names->arena, names->buckets, old_size, bucket_bytes(names));
    memset(names->buckets, 0, bucket_bytes(names));
    for (Tcl_Size i = 0; i < names->entries.count; i++) {
        const NameEntry *const entry = &names->entries.items[i];
        *bucket_for(names, entry->spelling, entry->size, entry->hash) = i + 1;
    }
}

static char *copy_spelling(Arena *arena, const char *name, Tcl_Size size)
{
    char *const copy =
        arena == NULL ? memory_resize(NULL, (size_t)size + 1) : arena_take(arena, (size_t)size + 1);
    copy[size] = '\0';
    bytes_copy(copy, name, size);
    return copy;
}

Tcl_Size names_add(Names *names, const char *name, Tcl_Size size)
{
    if ((uint32_t)names->entries.count * 2 >= names->mask) {
        double_buckets(names);
    }
    const uint32_t hash = bytes_hash(name, size);
    Tcl_Size *const bucket = bucket_for(names, name, size, hash);
    if (*bucket == 0) {
        const NameEntry entry = {copy_spelling(names->arena, name, size), size, hash};
        ARENA_PUSH(names->arena, names->entries, entry);
        *bucket = names->entries.count;
    }
    return *bucket - 1;
}

Names names_copy(const Names *names, Arena *arena)
{
    const Tcl_Size count = names->entries.count;
    if (count == 0) {
        return (Names){0};
    }
    NameEntry *const entries = arena_take(arena, (size_t)count * sizeof *entries);
    for (Tcl_Size i = 0; i < count; i++) {
        entries[i] = names->entries.items[i];
        entries[i].spelling = copy_spelling(arena, entries[i].spelling, entries[i].size);
    }
    Tcl_Size *const buckets = arena_take(arena, bucket_bytes(names));
    memcpy(buckets, names->buckets, bucket_bytes(names));
    return (Names){{entries, count, count}, buckets, names->mask, NULL};
}

size_t names_copy_room(const Names *names)
{
    const Tcl_Size count = names->entries.count;
    if (count == 0) {
        return 0;
    }
    size_t room =
        arena_room_for((size_t)count * sizeof(NameEntry)) + arena_room_for(bucket_bytes(names));
    for (Tcl_Size i = 0; i < count; i++) {
        room += arena_room_for((size_t)names->entries.items[i].size + 1);
    }
    return room;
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
