#include "syntax/tree.h"

#include "value/builder.h"

#include <string.h>

enum {
    TRUSTED_BYTES = 1 << 18,
    SPARE_BYTES = 16 << 20,
    /* A name's entry, bucket and variable, in arrays that are about to double. */
    BYTES_PER_NAME = 128
};

void tree_init(Tree *tree, const char *source, const FunctionTable *functions, int predefined_count)
{
    memset(tree, 0, offsetof(Tree, arena));
    tree->source = source;
    tree->functions = functions;
    tree->predefined_count = predefined_count;
    tree->source_size = strlen(source);
    tree->arena = arena_in(tree->buffer, sizeof tree->buffer);
    tree->variable_names.arena = &tree->arena;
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

static Predefined predefined_named(const char *name, Tcl_Size size)
{
#define X(variable, spelling)                 \
    if (scan_is_word(name, size, spelling)) { \
        return PREDEFINED_##variable;         \
    }
    MOO_PREDEFINED(X)
#undef X
    return NOT_PREDEFINED;
}

Tcl_Size tree_variable(Tree *tree, Span name)
{
    const char *const spelling = tree->source + name.start;
    const Tcl_Size number = names_add(&tree->variable_names, spelling, name.size);
    if (number == tree->variables.count) {
        Variable variable = {.predefined = predefined_named(spelling, name.size)};
        if ((int)variable.predefined < tree->predefined_count) {
            /* It has its usual spelling, whatever case the source gives it. */
            memcpy(tree->variable_names.entries.items[number].spelling,
                   predefined_name(variable.predefined), (size_t)name.size);
        } else {
            variable.predefined = NOT_PREDEFINED;
        }
        ARENA_PUSH(&tree->arena, tree->variables, variable);
    }
    return number;
}

static NEVER_INLINE Value word_value(const Node *node, const char *start)
{
    Builder out;
    builder_init(&out, NULL);
    builder_add_c(&out, node->has_colon ? ":" : "");
    builder_add(&out, start, node->span.size);
    return builder_finish(&out);
}

Value tree_constant(const Tree *tree, const Node *node)
{
    if (node->kind == NODE_CONSTANT) {
        return node->constant;
    }
    const char *const start = tree->source + node->span.start;
    return node->kind == NODE_STRING ? scan_string_value(start, start + node->span.size)
                                     : word_value(node, start);
}

void tree_free(Tree *tree)
{
    for (Tcl_Size i = 0; i < tree->errors.count; i++) {
        value_release(tree->errors.items[i].message);
        value_release(tree->errors.items[i].server_message);
    }
    free(tree->errors.items);
    arena_free(&tree->arena);
}
