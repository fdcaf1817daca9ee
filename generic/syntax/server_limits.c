/*
 * A server's parser keeps on a stack each token or finished phrase of every construct that is still
 * open. `held` is how many are there when a piece of the fully parenthesized listing begins.
 */
#include "syntax/server_limits.h"

#include "syntax/listing.h"

#include <math.h>

enum {
    MOST_HELD = 9998,
    MOST_PER_PART = 16 /* no node, clause or statement adds more */
};

static void reach(Tree *tree, Span span, int held)
{
    if (held > MOST_HELD) {
        tree_refuse(tree, span, "this nests too deep for the servers to load", "memory exhausted");
    }
}

static void walk(Tree *tree, const Node *node, int held);

static void walk_operand(Tree *tree, const Node *node, int held)
{
    walk(tree, node, held + listing_is_operation(node));
}

/* Items after the first stand on those before them and a comma. */
static void walk_sequence(Tree *tree, const Node *first, int held)
{
    for (const Node *node = first; node != NULL; node = node->next) {
        walk(tree, node, node == first ? held : held + 2);
    }
}

static void walk_member(Tree *tree, const Node *node, int held)
{
    const bool is_bare = listing_is_bare_name(tree, node->right);
    const int before_arguments = !is_bare ? 6 : listing_is_system(node->left) ? 3 : 4;
    walk_operand(tree, node->left, held);
    walk(tree, is_bare ? NULL : node->right, held + 3);
    walk_sequence(tree, node->third, held + before_arguments);
    reach(tree, node->span, held + before_arguments + (node->kind == NODE_VERB_CALL ? 2 : -1));
}

static bool is_negative(Value constant)
{
    return constant.type == TYPE_FLOAT ? signbit(constant.real) != 0
                                       : constant.type == TYPE_INT && constant.integer < 0;
}

static void walk(Tree *tree, const Node *node, int held)
{
    if (node == NULL) {
        return;
    }
    int own = 3; /* the most that its own parts hold at once */
    switch (node->kind) {
    case NODE_UNARY:
        walk_operand(tree, node->left, held + 1);
        own = 2;
        break;
    case NODE_BINARY:
        walk_operand(tree, node->left, held);
        walk_operand(tree, node->right, held + 2);
        break;
    case NODE_CONDITIONAL:
        walk_operand(tree, node->left, held);
        walk(tree, node->right, held + 2);
        walk_operand(tree, node->third, held + 4);
        break;
    case NODE_INDEX:
    case NODE_RANGE:
        walk_operand(tree, node->left, held);
        walk(tree, node->right, held + 3);
        walk(tree, node->third, held + 5);
        own = node->kind == NODE_INDEX ? 5 : 7;
        break;
    case NODE_PROPERTY:
    case NODE_VERB_CALL:
        walk_member(tree, node, held);
        own = 2;
        break;
    case NODE_CALL:
        walk_sequence(tree, node->left, held + 2);
        own = 4;
        break;
    case NODE_LIST:
    case NODE_MAP:
    case NODE_SCATTER:
        walk_sequence(tree, node->left, held + 1);
        walk(tree, node->right, held + (sequence_has(node->left, NODE_OPTIONAL) ? 4 : 2));
        break;
    case NODE_SPLICE:
    case NODE_OPTIONAL:
        walk(tree, node->left, held + 1);
        walk(tree, node->right, held + 3);
        own = 2;
        break;
    case NODE_ENTRY:
    case NODE_ASSIGN:
        walk(tree, node->left, held);
        walk(tree, node->right, held + 2);
        break;
    case NODE_CATCH:
        walk(tree, node->left, held + 1);
        walk_sequence(tree, node->right, held + 3);
        walk(tree, node->third, held + 5);
        own = 6;
        break;
    default:
        own = node->kind == NODE_CONSTANT && is_negative(node->constant) ? 2 : 1;
    }
    reach(tree, node->span, held + own);
}

static void walk_block(Tree *tree, const Statement *statements, int held);

static void walk_clauses(Tree *tree, const Clause *first, int held)
{
    for (const Clause *clause = first; clause != NULL; clause = clause->next) {
        const int before_body = clause->keyword == TOKEN_IF                          ? 4
                                : clause->keyword == TOKEN_ELSEIF                    ? 10
                                : clause->keyword == TOKEN_FINALLY                   ? 3
                                : clause->keyword == TOKEN_EXCEPT && clause != first ? 9
                                                                                     : 7;
        walk_sequence(tree, clause->test, held + before_body - 2);
        walk_block(tree, clause->body, held + before_body);
        reach(tree, clause->span, held + (clause->keyword == TOKEN_IF ? 8 : before_body + 1));
    }
}

static int held_before_value(const Statement *statement)
{
    switch (statement->kind) {
    case STATEMENT_EXPRESSION:
        return 0;
    case STATEMENT_WHILE:
    case STATEMENT_FORK:
        return statement->variable == NO_VARIABLE ? 2 : 3;
    case STATEMENT_FOR_EACH:
    case STATEMENT_FOR_RANGE:
        return statement->key == NO_VARIABLE ? 4 : 6;
    case STATEMENT_BREAK:
    case STATEMENT_CONTINUE:
        return statement->variable == NO_VARIABLE ? 0 : 1;
    default:
        return statement->value != NULL;
    }
}

static void walk_block(Tree *tree, const Statement *statements, int held)
{
    held++; /* the statements before this one */
    for (const Statement *statement = statements; statement != NULL; statement = statement->next) {
        const int before_value = held + held_before_value(statement);
        const int before_body = statement->kind <= STATEMENT_IF          ? before_value
                                : statement->kind == STATEMENT_TRY       ? held + 1
                                : statement->kind == STATEMENT_FOR_RANGE ? before_value + 5
                                                                         : before_value + 3;
        walk(tree, statement->value, before_value);
        walk(tree, statement->limit, before_value + 2);
        walk_block(tree, statement->body, before_body);
        walk_clauses(tree, statement->clauses, held);
        reach(tree, statement->closer, before_body + 2);
    }
}

void server_limits_check_stack(Tree *tree)
{
    if (server_limits_parts(tree) >= MOST_HELD / MOST_PER_PART) {
        walk_block(tree, tree->statements, 0);
    }
}
