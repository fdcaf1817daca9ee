#include "syntax/format.h"

#include "syntax/listing.h"

typedef struct {
    Listing listing; /* first, so that its hook can find the rest */
    Tcl_Size read;   /* the source before here has given up its comments */
} Formatter;

/* A comment that followed something on its line goes after the last line; any other, on its own. */
static void add_comments(Listing *listing, Span next, int depth)
{
    Formatter *const formatter = (Formatter *)listing;
    const char *const source = listing->tree->source;
    Builder *const out = listing->out;
    const TokenKind following = lexer_next(source, next.start).kind;
    depth += next.size > 0 && token_ends_block(following);
    for (Token token = lexer_next(source, formatter->read);
         token.kind != TOKEN_END && token.span.start < next.start;
         token = lexer_next(source, formatter->read)) {
        if (token.kind == TOKEN_COMMENT) {
            const bool trails = out->size > 0 && !out->failed &&
                                memchr(source + formatter->read, '\n',
                                       (size_t)(token.span.start - formatter->read)) == NULL;
            out->size -= trails;
            for (int i = 0; i < (trails ? 1 : 2 * depth); i++) {
                builder_add_c(out, " ");
            }
            builder_add(out, source + token.span.start, token.span.size);
            builder_add_c(out, "\n");
        }
        formatter->read = token.span.start + token.span.size;
    }
}

Value format_tree(Meter *meter, const Tree *tree)
{
    Builder out;
    builder_init(&out, meter);
    Formatter formatter = {{.tree = tree,
                            .out = &out,
                            .is_indented = true,
                            .is_faithful = true,
                            .before_line = add_comments},
                           0};
    listing_add(&formatter.listing, tree->statements);
    add_comments(&formatter.listing, (Span){(Tcl_Size)strlen(tree->source), 0}, 0);
    out.size -= out.size > 0;
    return builder_finish(&out);
}
