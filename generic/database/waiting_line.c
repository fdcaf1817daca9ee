#include "database/waiting_line.h"

#include "syntax/parse.h"
#include "value/text.h"

/* About how many bytes of a server's bytecode each thing takes. */
enum {
    OPERATION_BYTES = 1,
    OPERAND_BYTES = 1,
    JUMP_BYTES = OPERATION_BYTES + OPERAND_BYTES,
    HANDLER_BYTES = 7, /* to set one up; it takes as many to take it down and to enter it */
    SCATTER_BYTES = 8,
    MOST_INLINE_INTEGER = 100
};

typedef enum {
    FIT_NONE,
    FIT_POSSIBLE, /* any function might wait, or call a verb, for all that we know of that server */
    FIT_LIKELY
} Fit;

typedef struct {
    const Tree *tree;
    const WaitingPlace *place;
    int64_t forks; /* that have ended */
} Search;

/* What has been seen of one body of bytecode. */
typedef struct {
    int64_t offset;
    Fit fit;
    uint64_t distance;
    Tcl_Size line;
} Vector;

static bool is_named(const Search *search, const Node *node, const char *name)
{
    return text_is_word(search->tree->source + node->span.start, node->span.size, name);
}

static Fit fit_of_verb_call(const Search *search, const Node *name)
{
    const char *const verb = search->place->verb;
    if (verb == NULL) {
        return FIT_NONE;
    }
    /* A waif's verb has a colon before the name that was called. */
    return name->kind != NODE_WORD || is_named(search, name, verb + (verb[0] == ':')) ? FIT_LIKELY
                                                                                      : FIT_NONE;
}

static Fit fit_of(const Search *search, const Node *node)
{
    const WaitingPlace *const place = search->place;
    if (node->kind != NODE_CALL) {
        return node->kind == NODE_VERB_CALL ? fit_of_verb_call(search, node->right) : FIT_NONE;
    }
    const bool is_likely = place->function != NULL ? is_named(search, node, place->function)
                           : place->verb != NULL   ? is_named(search, node, "pass")
                                                   : is_named(search, node, "suspend") ||
                                                       is_named(search, node, "read") ||
                                                       is_named(search, node, "yin");
    return is_likely ? FIT_LIKELY : FIT_POSSIBLE;
}

static int64_t own_bytes(const Node *node)
{
    switch (node->kind) {
    case NODE_CONSTANT:
        return node->constant.type == TYPE_INT && node->constant.integer >= 0 &&
                       node->constant.integer <= MOST_INLINE_INTEGER
                   ? OPERATION_BYTES
                   : OPERATION_BYTES + OPERAND_BYTES;
    case NODE_STRING:
    case NODE_WORD:
    case NODE_CALL:
        return OPERATION_BYTES + OPERAND_BYTES;
    case NODE_CONDITIONAL:
        return JUMP_BYTES + JUMP_BYTES;
    case NODE_CATCH:
        return HANDLER_BYTES + HANDLER_BYTES;
    case NODE_SCATTER:
        return SCATTER_BYTES;
    case NODE_ASSIGN:
    case NODE_SPLICE:
    case NODE_LIST:
        return 0;
    default:
        return OPERATION_BYTES;
    }
}

static void pass_nodes(const Search *search, Vector *vector, const Node *node, Tcl_Size line)
{
    for (; node != NULL; node = node->next) {
        pass_nodes(search, vector, node->left, line);
        pass_nodes(search, vector, node->right, line);
        pass_nodes(search, vector, node->third, line);
        /* An operation begins each list of items or arguments, and one more adds each later item.
         */
        vector->offset +=
            node->kind == NODE_CALL || node->kind == NODE_VERB_CALL || node->kind == NODE_LIST;
        const Fit fit = fit_of(search, node);
        const uint64_t here = (uint64_t)vector->offset;
        const uint64_t there = (uint64_t)search->place->offset;
        const uint64_t distance = here > there ? here - there : there - here;
        if (fit > vector->fit ||
            (fit == vector->fit && fit != FIT_NONE && distance < vector->distance)) {
            *vector = (Vector){vector->offset, fit, distance, line};
        }
        vector->offset += own_bytes(node) + (node->next != NULL);
    }
}

/* Gives the line if it is in the body of a fork among these statements, and otherwise 0. */
static Tcl_Size pass_statements(Search *search, Vector *vector, const Statement *statement)
{
    Tcl_Size found = 0;
    for (; statement != NULL && found == 0; statement = statement->next) {
        pass_nodes(search, vector, statement->value, statement->line);
        pass_nodes(search, vector, statement->limit, statement->line);
        if (statement->kind == STATEMENT_FORK) {
            Vector body = {.line = statement->line + 1};
            found = pass_statements(search, &body, statement->body);
            found = found == 0 && search->forks++ == search->place->vector ? body.line : found;
            vector->offset += OPERATION_BYTES + OPERAND_BYTES;
        } else if (statement->body != NULL) {
            const int64_t bytes = statement->kind == STATEMENT_TRY ? HANDLER_BYTES : JUMP_BYTES;
            vector->offset += bytes;
            found = pass_statements(search, vector, statement->body);
            vector->offset += bytes;
        } else {
            vector->offset += statement->clauses == NULL ? OPERATION_BYTES : 0;
        }
        for (const Clause *clause = statement->clauses; clause != NULL && found == 0;
             clause = clause->next) {
            pass_nodes(search, vector, clause->test, clause->line);
            vector->offset += clause->test == NULL ? 0 : JUMP_BYTES;
            found = pass_statements(search, vector, clause->body);
            vector->offset += clause->test == NULL ? 0 : JUMP_BYTES;
        }
    }
    return found;
}

Tcl_Size waiting_line(const World *world, Tcl_Obj *source, const WaitingPlace *place)
{
    const ParseOptions options = {.functions = world->functions,
                                  .allows_any_function = true,
                                  .predates_maps = world_is_lambda(world)};
    Tree tree;
    parse_program(&tree, text_bytes(source), &options);
    Search search = {.tree = &tree, .place = place};
    Vector outermost = {.line = 1};
    const Tcl_Size in_fork =
        tree.errors.count == 0 ? pass_statements(&search, &outermost, tree.statements) : 0;
    tree_free(&tree);
    return in_fork != 0 ? in_fork : outermost.line;
}
