#include "syntax/unset.h"

typedef struct {
    const Tree *tree;
    PredefinedSet reads;
} Search;

static PredefinedSet set_of(const Search *search, Tcl_Size variable)
{
    return variable == NO_VARIABLE
               ? 0
               : (PredefinedSet)1 << search->tree->variables.items[variable].predefined;
}

/* Each of these is told what is certainly set before, and gives what is certainly set after. */

static PredefinedSet search_nodes(Search *search, const Node *node, PredefinedSet set);

static PredefinedSet search_targets(Search *search, const Node *target, PredefinedSet set)
{
    PredefinedSet after = set;
    for (; target != NULL; target = target->next) {
        search_nodes(search, target->right, set);
        if (target->kind != NODE_OPTIONAL || target->right != NULL) {
            after |= set_of(search, (target->left == NULL ? target : target->left)->variable);
        }
    }
    return after;
}

static PredefinedSet search_node(Search *search, const Node *node, PredefinedSet set)
{
    if (node->kind == NODE_VARIABLE) {
        search->reads |= set_of(search, node->variable) & ~set;
        return set;
    }
    if (node->kind == NODE_SCATTER) {
        return search_targets(search, node->left, search_nodes(search, node->right, set));
    }
    if (node->kind == NODE_ASSIGN && node->left->kind == NODE_VARIABLE) {
        return search_nodes(search, node->right, set) | set_of(search, node->left->variable);
    }
    /* What follows the first operand may not run, and a catch or a map has an order of its own. */
    const PredefinedSet first = search_nodes(search, node->left, set);
    const PredefinedSet after = node->kind == NODE_CATCH || node->kind == NODE_ENTRY ? set : first;
    search_nodes(search, node->right, after);
    search_nodes(search, node->third, after);
    return after;
}

static PredefinedSet search_nodes(Search *search, const Node *node, PredefinedSet set)
{
    for (; node != NULL; node = node->next) {
        set = search_node(search, node, set);
    }
    return set;
}

static PredefinedSet search_block(Search *search, const Statement *statement, PredefinedSet set);

static PredefinedSet search_if(Search *search, const Clause *clause, PredefinedSet set)
{
    PredefinedSet after = ~(PredefinedSet)0;
    for (; clause != NULL; clause = clause->next) {
        set = search_nodes(search, clause->test, set);
        after &= search_block(search, clause->body, set);
        if (clause->keyword == TOKEN_ELSE) {
            return after;
        }
    }
    return after & set;
}

static PredefinedSet search_block(Search *search, const Statement *statement, PredefinedSet set)
{
    for (; statement != NULL; statement = statement->next) {
        if (statement->kind == STATEMENT_IF) {
            set = search_if(search, statement->clauses, set);
            continue;
        }
        set = search_nodes(search, statement->limit, search_nodes(search, statement->value, set));
        search_block(search, statement->body,
                     set | set_of(search, statement->variable) | set_of(search, statement->key));
        for (const Clause *clause = statement->clauses; clause != NULL; clause = clause->next) {
            search_nodes(search, clause->test, set);
            search_block(search, clause->body, set | set_of(search, clause->variable));
        }
    }
    return set;
}

PredefinedSet unset_reads(const Tree *tree)
{
    Search search = {tree, 0};
    search_block(&search, tree->statements, 0);
    return search.reads & ~((PredefinedSet)1 << NOT_PREDEFINED);
}
