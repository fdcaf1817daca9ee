/* Warnings: what compiles, but is almost certainly a mistake. */
#ifndef MOO_CHECK_H
#define MOO_CHECK_H

#include "syntax/parse.h"

enum {
    MOST_WARNINGS = 500
};

typedef struct {
    Span span;
    Value message;
} Warning;

typedef ARRAY(Warning) Warnings;

/* The tree must have no errors. The caller owns the items and their messages. */
Warnings check_tree(const Tree *tree, const ParseOptions *options);

#endif
