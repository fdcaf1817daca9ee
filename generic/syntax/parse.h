/* Source to tree. */
#ifndef MOO_PARSE_H
#define MOO_PARSE_H

#include "syntax/tree.h"

typedef struct {
    const FunctionTable *functions;
    const Names *host_functions;  /* further names that may be called; may be NULL */
    Meter *meter;                 /* whose spares the constants may use; may be NULL */
    bool allows_any_function;     /* an unknown name fails only when it is called */
    bool allows_final_expression; /* one without `;` at the very end is returned */
    bool predates_maps;    /* LambdaMOO's: `map`, `true` and their like are ordinary variables */
    bool predates_floats;  /* from before format 3: so are `int` and `float` */
    bool obeys_servers;    /* what is too wide or too deep for a server to load is an error */
    bool is_stored;        /* it may be a listing, which is longer than the source that it lists */
    Tcl_Size lines_before; /* in its verb, if the source is only the body of a fork */
} ParseOptions;

/*
 * The most bytes in a source, and the most tokens besides parentheses in a stored one. No token is
 * worth more than two ticks, so the ticks of the longest source fit an instruction.
 */
enum {
    SOURCE_LIMIT = 4000000
};

/* The tree refers to `source`, which ends with a NUL. It must be freed, errors or not. */
void parse_program(Tree *tree, const char *source, const ParseOptions *options);

/* How tightly an operator binds; each level binds tighter than the one before. */
typedef enum {
    PRECEDENCE_NONE,
    PRECEDENCE_ASSIGN,
    PRECEDENCE_CONDITIONAL,
    PRECEDENCE_LOGIC,
    PRECEDENCE_COMPARISON,
    PRECEDENCE_BITS,
    PRECEDENCE_SHIFT,
    PRECEDENCE_SUM,
    PRECEDENCE_PRODUCT,
    PRECEDENCE_POWER,
    PRECEDENCE_UNARY,
    PRECEDENCE_POSTFIX
} Precedence;

/* PRECEDENCE_NONE for a token that is no binary operator. */
Precedence parse_precedence(TokenKind binary_operator);

#endif
