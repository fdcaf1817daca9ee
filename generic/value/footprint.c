#include "value/footprint.h"

#include "value/census.h"
#include "value/list.h"
#include "value/map.h"
#include "value/packed_text.h"
#include "value/waif.h"
#include "value/wordwise.h"

enum {
    BLOCK_HEADER = 16,
    /* Tcl rounds a block up to a power of two, as far as this. */
    LARGEST_TCL_BUCKET = 1 << 14,
    DICT_ENTRY_BYTES = 96,
    FIRST_SEEN_CAPACITY = 64,
    MOST_DEPTH = 16,
    /* No built-in function makes a deeper result without charging for it. */
    UNSHARED_DEPTH = 4
};

static int64_t block_bytes(size_t size)
{
    return size == 0 ? 0
                     : (int64_t)((size + BLOCK_HEADER / 2 - 1) / BLOCK_HEADER + 1) * BLOCK_HEADER;
}

static int64_t tcl_block_bytes(size_t size)
{
    const int64_t needed = (int64_t)size + BLOCK_HEADER;
    int64_t bucket = BLOCK_HEADER;
    while (bucket < needed && bucket < LARGEST_TCL_BUCKET) {
        bucket *= 2;
    }
    return needed > bucket ? needed + BLOCK_HEADER : bucket;
}

static int64_t string_bytes(const Tcl_Obj *text)
{
    const size_t capacity = text_capacity(text);
    return (int64_t)sizeof *text + (capacity == 0 ? 0 : tcl_block_bytes(capacity + 1)) +
           block_bytes(text_index_bytes(text)) + block_bytes(packed_text_block_size(text));
}

/* Without the objects of its elements. */
static int64_t form_bytes(const TclForm *form, Tcl_Size count, size_t bytes_each)
{
    return form == NULL ? 0
                        : block_bytes(sizeof *form) + string_bytes(form->object) +
                              tcl_block_bytes((size_t)(count + 2) * bytes_each);
}

/* Without its parts, or a map's nodes. */
static int64_t own_bytes(Value value)
{
    switch (value.type) {
    case TYPE_STR:
        return string_bytes(value.text);
    case TYPE_LIST:
        return block_bytes(list_bytes(value.list->capacity)) +
               form_bytes(value.list->form, value.list->length, 2 * sizeof(Tcl_Obj *));
    case TYPE_MAP:
        return block_bytes(sizeof(Map)) + form_bytes(value.map->form, map_length(value.map),
                                                     DICT_ENTRY_BYTES + 2 * sizeof(Tcl_Obj));
    case TYPE_ANON:
        return block_bytes(sizeof(Anon));
    default:
        return block_bytes(sizeof(Waif));
    }
}

void footprint_add_block(Footprint *footprint, size_t size)
{
    footprint->bytes += block_bytes(size);
}

/* Where an address is in the set, or the empty place where it belongs. */
static const void **place_of(const Footprint *footprint, const void *address)
{
    size_t i = (size_t)((uintptr_t)address * HASH_MULTIPLIER >> 32);
    for (;; i++) {
        const void **const place = &footprint->seen[i & (footprint->seen_capacity - 1)];
        if (*place == NULL || *place == address) {
            return place;
        }
    }
}

static void grow_seen(Footprint *footprint)
{
    const void **const old = footprint->seen;
    const size_t capacity = footprint->seen_capacity;
    footprint->seen_capacity = capacity == 0 ? FIRST_SEEN_CAPACITY : 2 * capacity;
    footprint->seen = (const void **)memory_new(footprint->seen_capacity * sizeof *old);
    for (size_t i = 0; i < capacity; i++) {
        if (old[i] != NULL) {
            *place_of(footprint, old[i]) = old[i];
        }
    }
    free((void *)old);
}

bool footprint_is_new(Footprint *footprint, const Tcl_Size *references)
{
    if (*references == 1) {
        return true;
    }
    if (footprint->seen_count >= footprint->seen_capacity / 4 * 3) {
        grow_seen(footprint);
    }
    const void **const place = place_of(footprint, references);
    const bool is_new = *place == NULL;
    *place = references;
    footprint->seen_count += is_new;
    return is_new;
}

static void enter(Footprint *footprint, Value holder);

static void meet(Footprint *footprint, Value value)
{
    if (value_is_counted(value) && footprint_is_new(footprint, value.references)) {
        footprint->bytes += own_bytes(value);
        if (value.type != TYPE_STR && footprint->depth < MOST_DEPTH) {
            enter(footprint, value);
        } else if (value.type != TYPE_STR) {
            ARRAY_PUSH(footprint->waiting, value);
        }
    }
}

static void meet_nodes(Footprint *footprint, const MapNode *node)
{
    for (; node != NULL && footprint_is_new(footprint, &node->references); node = node->child[1]) {
        footprint_add_block(footprint, sizeof *node);
        meet(footprint, node->key);
        meet(footprint, node->value);
        meet_nodes(footprint, node->child[0]);
    }
}

static void meet_elements(Footprint *footprint, const List *list)
{
    for (Tcl_Size i = 0; i < list->length; i++) {
        const Value element = list_at(list, i);
        if (value_is_counted(element)) {
            meet(footprint, element);
        } else if (list->form != NULL) {
            footprint->bytes += (int64_t)sizeof(Tcl_Obj);
        }
    }
}

static void enter(Footprint *footprint, Value holder)
{
    footprint->depth++;
    if (holder.type == TYPE_LIST) {
        meet_elements(footprint, holder.list);
    } else if (holder.type == TYPE_MAP) {
        meet_nodes(footprint, holder.map->root);
    } else if (holder.type == TYPE_WAIF) {
        meet(footprint, holder.waif->properties);
    }
    footprint->depth--;
}

void footprint_add(Footprint *footprint, Value value)
{
    meet(footprint, value);
    while (footprint->waiting.count > 0) {
        enter(footprint, footprint->waiting.items[--footprint->waiting.count]);
    }
}

int64_t footprint_finish(Footprint *footprint)
{
    free(footprint->waiting.items);
    free((void *)footprint->seen);
    return footprint->bytes;
}

int64_t footprint_of(Value value)
{
    Footprint footprint = {0};
    footprint_add(&footprint, value);
    return footprint_finish(&footprint);
}

static int64_t unshared_bytes(Value value, int depth)
{
    if (!value_is_counted(value) || *value.references > 1) {
        return 0;
    }
    int64_t bytes = own_bytes(value);
    for (Tcl_Size i = 0; value.type == TYPE_LIST && depth > 0 && i < value.list->length; i++) {
        bytes += unshared_bytes(list_at(value.list, i), depth - 1);
    }
    return bytes;
}

int64_t footprint_of_unshared(Value value)
{
    return unshared_bytes(value, UNSHARED_DEPTH);
}
