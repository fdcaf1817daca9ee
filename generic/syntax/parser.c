#include "syntax/parser.h"

#include "value/builder.h"

enum {
    MOST_ERRORS = 100,
    SHOWN_BYTES = 40
};

void parser_finish_advance(Parser *parser)
{
    Token *const token = &parser->token;
    while (token->kind == TOKEN_COMMENT) {
        lexer_read(token, parser->tree->source, token->span.start + token->span.size);
    }
    parser->tokens += token->kind != TOKEN_OPEN_PAREN && token->kind != TOKEN_CLOSE_PAREN &&
                      token->kind != TOKEN_END;
    if (parser->tokens > SOURCE_LIMIT && !parser->has_given_up) {
        parser_give_up(parser, LIMIT_MEMORY, "code may have at most %d tokens", SOURCE_LIMIT);
    }
}

static void record(Parser *parser, Diagnostic diagnostic)
{
    ARRAY_PUSH(parser->tree->errors, diagnostic);
    parser->has_given_up = parser->tree->errors.count >= MOST_ERRORS;
    parser->is_lost = diagnostic.is_fatal || parser->has_given_up;
}

static void add_source(Builder *out, const Parser *parser, Span span)
{
    const char *const text = parser->tree->source + span.start;
    Tcl_Size size = span.size < SHOWN_BYTES ? span.size : SHOWN_BYTES;
    while (size < span.size && (text[size] & 0xC0) == 0x80) {
        size++;
    }
    builder_add(out, text, size);
    builder_add_c(out, size < span.size ? "..." : "");
}

static Value fill_in(const Parser *parser, const char *format, Span span)
{
    const char *const hole = strstr(format, "%s");
    if (hole == NULL) {
        return text_from_c(format);
    }
    Builder out;
    builder_init(&out, NULL);
    builder_add(&out, format, (Tcl_Size)(hole - format));
    add_source(&out, parser, span);
    builder_add_c(&out, hole + 2);
    return builder_finish(&out);
}

void parser_complain(Parser *parser, Span span, const char *message, const char *server_message)
{
    if (!parser->is_lost) {
        record(parser, (Diagnostic){span, fill_in(parser, message, span),
                                    fill_in(parser, server_message, span), false});
    }
}

/* Characters that arrive by pasting and look like others, or like nothing. */
static const char *lookalike(Tcl_UniChar character)
{
    switch (character) {
    case 0x201C:
    case 0x201D:
    case 0x201E:
        return "a typographic double quote, where MOO needs a plain \"";
    case 0x2018:
    case 0x2019:
        return "a typographic single quote, where MOO needs a plain ` or '";
    case 0x00A0:
    case 0x202F:
        return "a no-break space, where MOO needs a plain space";
    case 0x2013:
    case 0x2014:
    case 0x2212:
        return "a typographic dash, where MOO needs a plain -";
    case 0x200B:
    case 0xFEFF:
        return "a zero-width space or byte-order mark";
    default:
        return NULL;
    }
}

static void add_found(Builder *out, const Parser *parser)
{
    const Token *const token = &parser->token;
    const char *const text = parser->tree->source + token->span.start;
    Tcl_UniChar first = 0;
    Tcl_UtfToUniChar(text, &first);
    if (token->kind == TOKEN_END) {
        builder_add_c(out, "the end of the code");
    } else if (token->kind == TOKEN_STRING) {
        builder_add_c(out, "the string ");
        add_source(out, parser, token->span);
    } else if (first < ' ' || first > '~') {
        char code[24];
        (void)snprintf(code, sizeof code, " (U+%04X)", (unsigned)first);
        builder_add_c(out, lookalike(first) != NULL ? lookalike(first)
                                                    : "a character that belongs only in a string");
        builder_add_c(out, code);
    } else {
        builder_add_c(out, "\"");
        add_source(out, parser, token->span);
        builder_add_c(out, text[0] == '/' && text[1] == '/' ? "\" (comments are written /* so */)"
                                                            : "\"");
    }
}

static void report_bad_token(Parser *parser)
{
    static const char *const server_messages[] = {
        [SCAN_OK] = "End of program while in a comment",
        [SCAN_BAD_OBJECT] = "Malformed object number",
        [SCAN_BAD_FLOAT] = "Malformed floating-point literal",
        [SCAN_HUGE_FLOAT] = "Floating-point literal out of range",
        [SCAN_OPEN_STRING] = "Missing quote"};
    const ScanProblem problem = parser->token.problem;
    const char *const message =
        problem == SCAN_OK ? "expected \"*/\" to end this comment" : scan_explain(problem);
    record(parser, (Diagnostic){parser->token.span, text_from_c(message),
                                text_from_c(server_messages[problem]), problem != SCAN_HUGE_FLOAT});
    parser->is_lost = true;
}

static void report_expected(Parser *parser, const char *quote, const char *what)
{
    const Token *const token = &parser->token;
    if (parser->is_lost) {
        return;
    }
    if (token->kind == TOKEN_INVALID &&
        (token->problem != SCAN_OK || parser->tree->source[token->span.start] == '/')) {
        report_bad_token(parser);
        return;
    }
    Builder out;
    builder_init(&out, NULL);
    builder_add_c(&out, "expected ");
    builder_add_c(&out, quote);
    builder_add_c(&out, what);
    builder_add_c(&out, quote);
    builder_add_c(&out, " but found ");
    add_found(&out, parser);
    /* The end is best shown right after the last token, not on some blank line below it. */
    const Span end = {parser->previous.start + parser->previous.size, 0};
    record(parser, (Diagnostic){token->kind == TOKEN_END ? end : token->span, builder_finish(&out),
                                VALUE_NONE, true});
}

void parser_expected(Parser *parser, const char *what)
{
    report_expected(parser, "", what);
}

Span parser_expect(Parser *parser, TokenKind kind)
{
    if (parser_peek(parser) == kind) {
        return parser_advance(parser);
    }
    if (kind == TOKEN_NAME) {
        parser_expected(parser, "a name");
    } else {
        report_expected(parser, "\"", token_spelling(kind));
    }
    return parser->token.span;
}

void parser_give_up(Parser *parser, Limit limit, const char *format, int most)
{
    const Value message = text_from_obj(Tcl_ObjPrintf(format, most));
    record(parser, (Diagnostic){parser->token.span, message, value_retain(message), true});
    parser->tree->limit = limit;
    parser->has_given_up = true;
}

void parser_probe(Parser *parser)
{
    parser->probed = parser->tree->bytes;
    if (!parser->has_given_up && !tree_has_room(parser->tree, 0)) {
        parser_give_up(parser, LIMIT_MEMORY, "the system has no more memory to give", 0);
        parser->tree->is_starved = true;
    }
}
