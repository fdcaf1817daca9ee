/*
 * A server's compiler overruns its buffer if a verb or a fork's body ever has more than 256 values
 * pending, and anywhere has `$`, `^`, `break` or `continue`. `held` is how many are pending
 * already.
 */
#include "syntax/server_limits.h"

enum {
    MOST_HELD = 256,
    MOST_PER_PART = 4 /* no node, clause or statement adds more */
};

typedef struct {
    int most;
    const Span *reference; /* the first of those four, if any */
} Demand;

static void hold(Demand *demand, int held)
{
    demand->most = held > demand->most ? held : demand->most;
}

static void refer(Demand *demand, const Span *span)
{
    demand->reference = demand->reference == NULL ? span : demand->reference;
}

static void measure(Demand *demand, const Node *node, int held);

static void measure_items(Demand *demand, const Node *first, int held)
{
    hold(demand, held + 1);
    for (const Node *node = first; node != NULL; node = node->next) {
        measure(demand, node, held + (node != first));
    }
}

/* Gives how many are pending once the place is ready for its value, or for a further index. */
static int measure_place(Demand *demand, const Node *place, int held, bool is_indexed)
{
    if (place->kind == NODE_PROPERTY) {
        measure(demand, place, held);
        held += 2;
    } else if (place->kind != NODE_VARIABLE) {
        held = measure_place(demand, place->left, held, true);
        measure(demand, place->right, held);
        measure(demand, place->third, held + 1);
        held += place->kind == NODE_RANGE ? 2 : 1;
    }
    return held + is_indexed;
}

static void measure(Demand *demand, const Node *node, int held)
{
    if (node == NULL) {
        return;
    }
    hold(demand, held + 1);
    switch (node->kind) {
    case NODE_FIRST:
    case NODE_LAST:
        refer(demand, &node->span);
        break;
    case NODE_LIST:
    case NODE_CALL:
        /* An unknown function's name becomes the first argument of call_function(). */
        measure_items(demand, node->left,
                      held + (node->kind == NODE_CALL && node->function == NAME_ABSENT));
        break;
    case NODE_MAP:
        for (const Node *entry = node->left; entry != NULL; entry = entry->next) {
            measure(demand, entry->right, held + 1);
            measure(demand, entry->left, held + 2);
        }
        break;
    case NODE_ASSIGN:
        measure(demand, node->right, measure_place(demand, node->left, held, false));
        break;
    case NODE_SCATTER:
        measure(demand, node->right, held);
        for (const Node *target = node->left; target != NULL; target = target->next) {
            measure(demand, target->right, held + 1);
        }
        break;
    case NODE_CATCH:
        measure_items(demand, node->right, held);
        measure(demand, node->left, held + 3);
        measure(demand, node->third, held);
        break;
    default: {
        const bool chooses = node->kind == NODE_CONDITIONAL || node_is_logical(node);
        measure(demand, node->left, held);
        measure(demand, node->right, held + !chooses);
        if (node->kind == NODE_VERB_CALL) {
            measure_items(demand, node->third, held + 2);
        } else {
            measure(demand, node->third, chooses ? held : held + 2);
        }
    }
    }
}

static void check_body(Tree *tree, const Statement *statements);

static void measure_block(Tree *tree, Demand *demand, const Statement *statement, int held)
{
    hold(demand, held);
    for (; statement != NULL; statement = statement->next) {
        const bool is_for =
            statement->kind == STATEMENT_FOR_EACH || statement->kind == STATEMENT_FOR_RANGE;
        int in_body = held + (is_for ? 2 : statement->kind == STATEMENT_TRY);
        measure(demand, statement->value, held);
        measure(demand, statement->limit, held + 1);
        for (const Clause *clause = statement->clauses; clause != NULL; clause = clause->next) {
            if (clause->keyword == TOKEN_EXCEPT) {
                measure_items(demand, clause->test, in_body - 1);
                in_body += 2;
            } else {
                measure(demand, clause->test, held);
            }
            measure_block(tree, demand, clause->body,
                          clause->keyword == TOKEN_FINALLY ? held + 2 : held);
        }
        if (statement->kind == STATEMENT_FORK) {
            check_body(tree, statement->body);
        } else if (statement->loop != NULL) {
            refer(demand, &statement->span);
        } else {
            measure_block(tree, demand, statement->body, in_body);
        }
    }
}

static void check_body(Tree *tree, const Statement *statements)
{
    Demand demand = {0};
    measure_block(tree, &demand, statements, 0);
    if (demand.most > MOST_HELD && demand.reference != NULL) {
        const char *const message =
            "the servers miscompile this in code that has over 256 values pending";
        tree_refuse(tree, *demand.reference, message, message);
    }
}

void server_limits_check_operands(Tree *tree)
{
    if (server_limits_parts(tree) >= MOST_HELD / MOST_PER_PART) {
        check_body(tree, tree->statements);
    }
}
