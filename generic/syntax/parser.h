/*
 * What the parsers of statements and of expressions share: the current token and the errors.
 *
 * After a syntax error the parser is lost: every token looks like the end, so that the functions
 * in progress finish quickly with whatever they have, until a statement list finds its way again.
 */
#ifndef MOO_PARSER_H
#define MOO_PARSER_H

#include "syntax/parse.h"

typedef struct LoopScope LoopScope;

typedef struct {
    Tree *tree;
    const ParseOptions *options;
    Token token;
    Span previous;
    bool is_lost, has_given_up;
    int depth;       /* of the tree, which a listing shares with its source */
    int parentheses; /* how many are open; a listing has at most one to a level of the tree */
    Tcl_Size tokens; /* read so far, besides parentheses */
    int index_depth; /* how many `[...]` are open, for `^` and `$` */
    Tcl_Size line;   /* lines of the server's listing so far */
    int try_depth;
    const LoopScope *loops;
} Parser;

static inline TokenKind parser_peek(const Parser *parser)
{
    return parser->is_lost ? TOKEN_END : parser->token.kind;
}

/* Moves on, and gives the span of the token passed. */
Span parser_advance(Parser *parser);

bool parser_accept(Parser *parser, TokenKind kind);
Span parser_expect(Parser *parser, TokenKind kind);

/* A syntax error at the current token: "expected `what` but found ...". */
void parser_expected(Parser *parser, const char *what);

/* An error that the parser can read past. In both messages %s stands for the span's text. */
void parser_complain(Parser *parser, Span span, const char *message, const char *server_message);

/* Ends the parse at a limit. The format has one %d. */
void parser_give_up(Parser *parser, Limit limit, const char *format, int most);

/* Ends the parse for lack of memory. */
void parser_starve(Parser *parser);

/* Zeroed memory in the tree. Gives up while there is still enough to finish with. */
void *parser_allocate(Parser *parser, size_t size);

/* Gives up if `depth` is past the limit. */
void parser_check_depth(Parser *parser, int depth);

Node *parse_expression(Parser *parser);

/* `ANY`, which gives NULL, or a sequence of error codes. */
Node *parse_codes(Parser *parser);

#endif
