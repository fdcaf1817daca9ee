#include "syntax/format.h"

#include "syntax/joints.h"
#include "syntax/listing.h"

/* The last line that was listed. */
typedef struct {
    Tcl_Size source, output; /* where it begins in each */
    int depth;
    bool is_heading;
} Line;

typedef struct {
    Listing listing; /* first, so that its hook can find the rest */
    FormatStyle style;
    Tcl_Size read; /* the source before here has given up its comments */
    Line line;
} Formatter;

/* The depths of the lines on which an open bracket, and the latest item in it, began. */
typedef struct {
    int opener, item;
} Bracket;

static void indent(Builder *out, int depth)
{
    for (int i = 0; i < depth; i++) {
        builder_add_c(out, "  ");
    }
}

static Tcl_Size newlines_before(const Formatter *formatter, Tcl_Size end)
{
    Tcl_Size count = 0;
    for (Tcl_Size i = formatter->read; i < end; i++) {
        count += formatter->listing.tree->source[i] == '\n';
    }
    return count;
}

static void keep_blank_line(const Formatter *formatter, Tcl_Size next)
{
    Builder *const out = formatter->listing.out;
    if (formatter->style == FORMAT_KEEPING_LAYOUT && out->size > 0 &&
        newlines_before(formatter, next) > 1) {
        builder_add_c(out, "\n");
    }
}

/* A comment that followed something on its line goes after the last line; any other, on its own. */
static void add_comments(Formatter *formatter, Tcl_Size end, int depth)
{
    const char *const source = formatter->listing.tree->source;
    Builder *const out = formatter->listing.out;
    for (Token token = lexer_next(source, formatter->read);
         token.kind != TOKEN_END && token.span.start < end;
         token = lexer_next(source, formatter->read)) {
        if (token.kind == TOKEN_COMMENT) {
            if (out->size > 0 && !out->failed &&
                newlines_before(formatter, token.span.start) == 0) {
                out->size--;
                builder_add_c(out, " ");
            } else {
                keep_blank_line(formatter, token.span.start);
                indent(out, depth);
            }
            builder_add(out, source + token.span.start, token.span.size);
            builder_add_c(out, "\n");
        }
        formatter->read = token.span.start + token.span.size;
    }
}

/* A heading goes on two levels deeper, so that it does not look like its body. */
static int deeper_than(const Formatter *formatter, int depth)
{
    return depth + 1 + (formatter->line.is_heading && depth == formatter->line.depth);
}

/* A listed line that is being written again, with the breaks of its source. */
typedef struct {
    Formatter *formatter;
    const char *listed;
    Tcl_Size copied;
    int depth; /* of the line being written */
} Breaker;

/* Breaks the listed line at `cut`. The source goes on at `next`, after comments at depth `inner`.
 */
static void break_line(Breaker *breaker, Tcl_Size cut, Tcl_Size next, int inner, int depth)
{
    Builder *const out = breaker->formatter->listing.out;
    cut -= breaker->listed[cut - 1] == ' ';
    builder_add(out, breaker->listed + breaker->copied, cut - breaker->copied);
    builder_add_c(out, "\n");
    add_comments(breaker->formatter, next, inner);
    keep_blank_line(breaker->formatter, next);
    indent(out, depth);
    breaker->copied = cut + (breaker->listed[cut] == ' ');
    breaker->depth = depth;
}

static void add_broken(Formatter *formatter, const char *listed)
{
    const char *const source = formatter->listing.tree->source;
    Breaker breaker = {.formatter = formatter, .listed = listed, .depth = formatter->line.depth};
    Joints ours = {.source = listed};
    Joints theirs = {.source = source, .offset = formatter->line.source};
    ARRAY(Bracket) outer = {0};
    Bracket bracket = {breaker.depth, breaker.depth};
    for (Joint our = joints_next(&ours); our.kind != JOINT_END; our = joints_next(&ours)) {
        const Joint their = joints_next(&theirs);
        const Tcl_Size after = our.span.start + our.span.size;
        if (our.kind == JOINT_OPENER) {
            ARRAY_PUSH(outer, bracket);
            bracket.opener = breaker.depth;
        }
        const int inner =
            deeper_than(formatter, our.kind == JOINT_OPERATOR ? bracket.item : bracket.opener);
        if (our.kind == JOINT_CLOSER) {
            if (their.follows_break) {
                break_line(&breaker, our.span.start, their.span.start, inner, bracket.opener);
            }
            bracket = outer.count > 0 ? outer.items[--outer.count] : bracket;
        } else if (our.kind == JOINT_OPERATOR) {
            if (their.follows_break) {
                break_line(&breaker, our.span.start, their.span.start, inner, inner);
            } else if (their.precedes_break) {
                break_line(&breaker, after, their.next, inner, inner);
            }
        } else {
            /* Empty brackets are left to their closer. */
            if (strchr(")]}", source[their.next]) == NULL &&
                (their.precedes_break || (our.kind == JOINT_COMMA && their.follows_break))) {
                break_line(&breaker, after, their.next, inner, inner);
            }
            bracket.item = breaker.depth;
        }
    }
    builder_add_c(formatter->listing.out, listed + breaker.copied);
    free(outer.items);
    joints_free(&ours);
    joints_free(&theirs);
}

static void keep_line_breaks(Formatter *formatter)
{
    Builder *const out = formatter->listing.out;
    const Tcl_Size start = formatter->line.output;
    if (formatter->style != FORMAT_KEEPING_LAYOUT || out->failed || out->size == start) {
        return;
    }
    Builder copy;
    builder_init(&copy, out->meter);
    builder_add(&copy, out->bytes + start, out->size - start);
    const Value listed = builder_finish(&copy);
    if (value_failed(listed)) {
        out->failed = true;
        return;
    }
    out->size = start;
    add_broken(formatter, text_bytes(listed.text));
    value_release(listed);
}

static void before_line(Listing *listing, Span next, int depth)
{
    Formatter *const formatter = (Formatter *)listing;
    const TokenKind first = lexer_next(listing->tree->source, next.start).kind;
    keep_line_breaks(formatter);
    add_comments(formatter, next.start, depth + token_ends_block(first));
    keep_blank_line(formatter, next.start);
    formatter->line = (Line){next.start, listing->out->size, depth,
                             token_is_keyword(first) && first != TOKEN_RETURN};
}

Value format_tree(Meter *meter, const Tree *tree, FormatStyle style)
{
    Builder out;
    builder_init(&out, meter);
    Formatter formatter = {.listing = {.tree = tree,
                                       .out = &out,
                                       .is_indented = true,
                                       .is_faithful = true,
                                       .keeps_parentheses = style == FORMAT_KEEPING_LAYOUT,
                                       .before_line = before_line},
                           .style = style};
    listing_add(&formatter.listing, tree->statements);
    keep_line_breaks(&formatter);
    add_comments(&formatter, (Tcl_Size)tree->source_size, 0);
    out.size -= out.size > 0;
    return builder_finish(&out);
}
