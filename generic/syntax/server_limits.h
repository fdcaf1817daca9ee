/* What LambdaMOO and ToastStunt cannot compile. One such verb makes them refuse a whole database.
 */
#ifndef MOO_SERVER_LIMITS_H
#define MOO_SERVER_LIMITS_H

#include "syntax/tree.h"

enum {
    SERVER_MOST_TARGETS = 255, /* in a scatter */
    SERVER_MOST_EXCEPTS = 255  /* in a `try` */
};

/* No fewer than the tree's nodes, clauses and statements. A tree of few needs no check. */
static inline size_t server_limits_parts(const Tree *tree)
{
    _Static_assert(sizeof(Clause) <= sizeof(Node) && sizeof(Clause) <= sizeof(Statement),
                   "a clause is the smallest part");
    return tree->bytes / sizeof(Clause);
}

/* Adds an error to a tree that has none, if its saved listing would overflow a server's parser. */
void server_limits_check_stack(Tree *tree);

/* The same, if it would make a server's compiler write past the end of its code. */
void server_limits_check_operands(Tree *tree);

#endif
