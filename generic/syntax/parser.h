/*
 * What the parsers of statements and of expressions share: the current token and the errors.
 *
 * After a syntax error the parser is lost: every token looks like the end, so that the functions
 * in progress finish quickly with whatever they have, until a statement list finds its way again.
 */
#ifndef MOO_PARSER_H
#define MOO_PARSER_H

#include "syntax/parse.h"

enum {
    BYTES_BETWEEN_PROBES = 1 << 20
};

typedef struct LoopScope LoopScope;

typedef struct {
    Tree *tree;
    const ParseOptions *options;
    Token token;
    Span previous;
    bool is_lost, has_given_up;
    int depth;       /* of the tree, which a listing shares with its source */
    int parentheses; /* how many are open; a listing has at most one to a level of the tree */
    bool is_long;    /* enough to have too many tokens */
    Tcl_Size tokens; /* read so far, besides parentheses, if it is long */
    int index_depth; /* how many `[...]` are open, for `^` and `$` */
    Tcl_Size line;   /* lines of the server's listing so far */
    size_t probed;   /* the tree's bytes when the system was last asked for room */
    int try_depth;
    const LoopScope *loops;
} Parser;

static inline TokenKind parser_peek(const Parser *parser)
{
    return parser->is_lost ? TOKEN_END : parser->token.kind;
}

/* Passes over comments, and counts the token. */
void parser_finish_advance(Parser *parser);

/* Moves on, and gives the span of the token passed. */
static inline Span parser_advance(Parser *parser)
{
    const Span passed = parser->previous = parser->token.span;
    lexer_read(&parser->token, parser->tree->source, passed.start + passed.size);
    if (UNLIKELY(parser->token.kind == TOKEN_COMMENT || parser->is_long)) {
        parser_finish_advance(parser);
    }
    return passed;
}

static inline bool parser_accept(Parser *parser, TokenKind kind)
{
    if (parser_peek(parser) != kind) {
        return false;
    }
    parser_advance(parser);
    return true;
}

Span parser_expect(Parser *parser, TokenKind kind);

/* A syntax error at the current token: "expected `what` but found ...". */
void parser_expected(Parser *parser, const char *what);

/* An error that the parser can read past. In both messages %s stands for the span's text. */
void parser_complain(Parser *parser, Span span, const char *message, const char *server_message);

/* Ends the parse at a limit. The format has one %d. */
void parser_give_up(Parser *parser, Limit limit, const char *format, int most);

/* Ends the parse unless the system has enough memory to finish with. */
void parser_probe(Parser *parser);

/* Memory in the tree, not zeroed. */
static inline void *parser_allocate(Parser *parser, size_t size)
{
    Tree *const tree = parser->tree;
    tree->bytes += size;
    if (UNLIKELY(tree->bytes - parser->probed > BYTES_BETWEEN_PROBES)) {
        parser_probe(parser);
    }
    return arena_take(&tree->arena, size);
}

/* Gives up if `depth` is past the limit. */
static inline void parser_check_depth(Parser *parser, int depth)
{
    if (UNLIKELY(depth > NESTING_LIMIT) && !parser->is_lost) {
        parser_give_up(parser, LIMIT_NESTING, "code may nest at most %d deep", NESTING_LIMIT);
    }
}

Node *parse_expression(Parser *parser);

/* `ANY`, which gives NULL, or a sequence of error codes. */
Node *parse_codes(Parser *parser);

#endif
