#include "syntax/tree.h"

#include "value/builder.h"

#include <string.h>

enum {
    BLOCK_BYTES = 8000,
    TRUSTED_BYTES = 1 << 18,
    SPARE_BYTES = 16 << 20,
    /* A name's entry, bucket and variable, in arrays that are about to double. */
    BYTES_PER_NAME = 128
};

struct ArenaBlock {
    ArenaBlock *previous;
    size_t used;
    char bytes[BLOCK_BYTES];
};

void *tree_allocate(Tree *tree, size_t size)
{
    size = (size + 7) & ~(size_t)7;
    if (tree->arena == NULL || tree->arena->used + size > BLOCK_BYTES) {
        ArenaBlock *const block = memory_resize(NULL, sizeof *block);
        block->previous = tree->arena;
        block->used = 0;
        tree->arena = block;
        tree->bytes += sizeof *block;
    }
    tree->arena->used += size;
    return memset(tree->arena->bytes + tree->arena->used - size, 0, size);
}

bool tree_has_room(const Tree *tree, size_t bytes)
{
    const uint64_t wanted = (uint64_t)bytes + 3 * (uint64_t)tree->source_size +
                            (uint64_t)tree->variables.count * BYTES_PER_NAME;
    if (wanted + tree->bytes < TRUSTED_BYTES) {
        return true;
    }
    /* Volatile, or a compiler may drop an allocation that nothing uses. */
    void *volatile const probe =
        wanted > SIZE_MAX - SPARE_BYTES ? NULL : malloc((size_t)wanted + SPARE_BYTES);
    const bool has_room = probe != NULL;
    free(probe);
    return has_room;
}

const char *predefined_name(Predefined variable)
{
    static const char *const names[] = {
#define X(name, spelling) spelling,
        MOO_PREDEFINED(X)
#undef X
    };
    return names[variable];
}

Tcl_Size tree_variable(Tree *tree, Span name)
{
    const char *spelling = tree->source + name.start;
    const Tcl_Size known = names_find(&tree->variable_names, spelling, name.size);
    if (known != NAME_ABSENT) {
        return known;
    }
    Variable variable = {.predefined = NOT_PREDEFINED};
    for (int i = 0; i < tree->predefined_count; i++) {
        if (text_is_word(spelling, name.size, predefined_name((Predefined)i))) {
            variable.predefined = (Predefined)i;
            spelling = predefined_name(variable.predefined);
        }
    }
    ARRAY_PUSH(tree->variables, variable);
    return names_add(&tree->variable_names, spelling, name.size);
}

Value tree_constant(const Tree *tree, const Node *node)
{
    const char *const start = tree->source + node->span.start;
    if (node->kind == NODE_STRING) {
        return scan_string_value(start, start + node->span.size);
    }
    if (node->kind == NODE_CONSTANT) {
        return node->constant;
    }
    Builder out;
    builder_init(&out, NULL);
    builder_add_c(&out, node->has_colon ? ":" : "");
    builder_add(&out, start, node->span.size);
    return builder_finish(&out);
}

void tree_free(Tree *tree)
{
    while (tree->arena != NULL) {
        ArenaBlock *const block = tree->arena;
        tree->arena = block->previous;
        free(block);
    }
    for (Tcl_Size i = 0; i < tree->errors.count; i++) {
        value_release(tree->errors.items[i].message);
        value_release(tree->errors.items[i].server_message);
    }
    free(tree->errors.items);
    free(tree->variables.items);
    names_free(&tree->variable_names);
}
