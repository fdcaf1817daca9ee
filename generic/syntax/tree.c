#include "syntax/tree.h"

#include "value/small_text.h"

#include <string.h>

enum {
    TRUSTED_BYTES = 1 << 18,
    SPARE_BYTES = 16 << 20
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
        if (variable.predefined != NOT_PREDEFINED &&
            (int)variable.predefined < tree->predefined_count) {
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

void tree_refuse(Tree *tree, Span span, const char *message, const char *server_message)
{
    if (tree->errors.count == 0) {
        const Diagnostic error = {span, text_from_c(message), text_from_c(server_message), false};
        ARRAY_PUSH(tree->errors, error);
        tree->limit = LIMIT_NESTING;
    }
}

static NEVER_INLINE Value text_constant(const Tree *tree, const Node *node)
{
    const char *const start = tree->source + node->span.start;
    const Tcl_Size size = node->span.size;
    if (node->kind == NODE_STRING) {
        return tree->meter == NULL ? scan_string_value(start, start + size)
                                   : scan_string_noted(tree->meter, start, start + size);
    }
    if (node->has_colon) {
        return text_from_obj(Tcl_ObjPrintf(":%.*s", (int)size, start));
    }
    if (tree->meter == NULL || size > SMALL_TEXT) {
        return text_adopt(memcpy(ckalloc((unsigned)size + 1), start, (size_t)size), size, size);
    }
    const Value word = text_new_small(tree->meter, size);
    bytes_copy(word.text->bytes, start, size);
    return word;
}

Value tree_constant(const Tree *tree, const Node *node)
{
    return node->kind == NODE_CONSTANT ? node->constant : text_constant(tree, node);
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
