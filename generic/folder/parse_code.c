#include "folder/parse_code.h"

#include "folder/parse_scan.h"

#include <stdio.h>

enum {
    BODY_INDENT = 4
};

/* Each with an expression for it, in case the verb uses the server's name for something else. */
static const struct {
    const char *name, *otherwise;
} types[] = {{"INT", "typeof(0)"},   {"NUM", "typeof(0)"},    {"FLOAT", "typeof(0.0)"},
             {"OBJ", "typeof(#0)"},  {"STR", "typeof(\"\")"}, {"ERR", "typeof(E_NONE)"},
             {"LIST", "typeof({})"}, {"MAP", "typeof([])"},   {"ANON", "(12)"},
             {"WAIF", "(13)"},       {"BOOL", "(14)"}};

#define TYPE_PREFIX "TYPE_"

typedef struct {
    const char *body, *copied;
    Builder out;
    DefCode code;
    const Tree *first_try; /* tells which variables are assigned; NULL leaves type names alone */
    bool has_type_names;
    bool may_have_guards;
    const char *guard_operator, *guard_end; /* of the guard that is being translated, or NULL */
    const char *spare_parenthesis;
} Translation;

/* Copies the body up to `start`, and passes over it from there to `end`. */
static void leave_out(Translation *translation, const char *start, const char *end)
{
    builder_add(&translation->out, translation->copied, (Tcl_Size)(start - translation->copied));
    translation->copied = end;
}

static void replace(Translation *translation, const char *start, const char *end, const char *text)
{
    leave_out(translation, start, end);
    builder_add_c(&translation->out, text);
    const CodeShift shift = {translation->out.size, (Tcl_Size)(end - translation->body)};
    ARRAY_PUSH(translation->code.shifts, shift);
}

static const char *unindent(Translation *translation, const char *line)
{
    const char *at = line;
    while (*at == ' ' && at - line < BODY_INDENT) {
        at++;
    }
    if (at > line) {
        replace(translation, line, at, "");
    }
    return at;
}

/* A server's string literal cannot hold these. */
static bool needs_chr(unsigned code)
{
    return code == '\n' || code == '\r' || code == 0;
}

static bool has_line_break(const char *start, const char *end)
{
    for (const char *at = start; at < end; at += *at == '\\' ? 2 : 1) {
        unsigned code = 0;
        if (*at == '\\' && def_scan_escape(at, &code) != NULL && needs_chr(code)) {
            return true;
        }
    }
    return false;
}

static void translate_escape(Translation *translation, const char *at)
{
    unsigned code = 0;
    const char *const end = def_scan_escape(at, &code);
    if (end == NULL || code == (unsigned char)at[1]) {
        return;
    }
    char call[sizeof "\" + chr(4294967295) + \""] = "";
    leave_out(translation, at, at);
    if (needs_chr(code)) {
        (void)snprintf(call, sizeof call, "\" + chr(%u) + \"", code);
    } else {
        builder_add_c(&translation->out, code == '"' || code == '\\' ? "\\" : "");
        def_add_character(&translation->out, code);
    }
    replace(translation, at, end, call);
}

static const char *translate_string(Translation *translation, const char *start)
{
    const Scanned scanned = scan_string(start, false);
    if (scanned.problem != SCAN_OK || memchr(start, '\\', (size_t)(scanned.end - start)) == NULL) {
        return scanned.end;
    }
    const bool is_sum = has_line_break(start, scanned.end);
    if (is_sum) {
        replace(translation, start, start, "(");
    }
    for (const char *at = start; at < scanned.end; at += *at == '\\' ? 2 : 1) {
        if (*at == '\\') {
            translate_escape(translation, at);
        }
    }
    if (is_sum) {
        replace(translation, scanned.end, scanned.end, ")");
    }
    return scanned.end;
}

static const char *translate_comment(Translation *translation, const char *start)
{
    if (start[1] == '/') {
        const char *const end = start + strcspn(start, "\n");
        replace(translation, start, end, "");
        return end;
    }
    const char *at = start + 2;
    while (*at != '\0' && (at[0] != '*' || at[1] != '/')) {
        at = *at == '\n' ? unindent(translation, at + 1) : at + 1;
    }
    return *at == '\0' ? at : at + 2;
}

static bool is_assigned(const Tree *tree, const char *name, Tcl_Size size)
{
    const Tcl_Size variable = names_find(&tree->variable_names, name, size);
    return variable != NAME_ABSENT && tree->variables.items[variable].is_assigned;
}

static void translate_word(Translation *translation, const char *start, const char *end)
{
    const Tcl_Size size = (Tcl_Size)(end - start);
    const Tcl_Size prefix = (Tcl_Size)strlen(TYPE_PREFIX);
    const Tree *const tree = translation->first_try;
    if (strncmp(start, TYPE_PREFIX, (size_t)prefix) != 0 ||
        (tree != NULL && is_assigned(tree, start, size))) {
        return;
    }
    for (Tcl_Size i = 0; i < COUNT_OF(types); i++) {
        if (text_is_word(start + prefix, size - prefix, types[i].name)) {
            translation->has_type_names = true;
            if (tree != NULL) {
                const bool is_taken = is_assigned(tree, start + prefix, size - prefix);
                replace(translation, start, end, is_taken ? types[i].otherwise : types[i].name);
            }
        }
    }
}

/* Whether the word here names a property or a verb. */
static bool is_member(const char *body, const char *word)
{
    return word > body && (word[-1] == ':' || (word[-1] == '$') ||
                           (word[-1] == '.' && (word - 1 == body || word[-2] != '.')));
}

/* `raise(E_PERM("No."))` becomes `raise(E_PERM, "No.")`. Gives where to go on from. */
static const char *translate_raise(Translation *translation, const char *end)
{
    const char *const open = *end == '(' && scan_starts_name(end[1]) ? scan_name(end + 1) : NULL;
    ErrorCode code = E_NONE;
    if (open == NULL || open[0] != '(' || open[1] != '"' ||
        !error_named(end + 1, (Tcl_Size)(open - end - 1), &code)) {
        return end;
    }
    const Scanned message = scan_string(open + 1, false);
    if (message.problem != SCAN_OK || strncmp(message.end, "))", 2) != 0) {
        return end;
    }
    replace(translation, open, open + 1, ", ");
    translation->spare_parenthesis = message.end;
    return open + 1;
}

/*
 * A guard is a line such as `valid(x) || return E_INVARG;`. It becomes an `if` on the same line,
 * which is begun here.
 */
static void begin_guard(Translation *translation, const char *line)
{
    const Tcl_Size size = (Tcl_Size)strcspn(line, "\n");
    const Token first = lexer_next(line, 0);
    Token before = first;
    Token guard = {.kind = TOKEN_END};
    int depth = 0;
    for (Token token = first; token.span.start < size && first.kind > TOKEN_IN;
         before = token, token = lexer_next(line, token.span.start + token.span.size)) {
        const TokenKind kind = token.kind;
        depth += (kind == TOKEN_OPEN_PAREN) - (kind == TOKEN_CLOSE_PAREN);
        if (kind == TOKEN_RETURN && depth == 0 && guard.kind == TOKEN_END &&
            (before.kind == TOKEN_OR || before.kind == TOKEN_AND)) {
            guard = before;
        } else if (kind == TOKEN_SEMICOLON && guard.kind != TOKEN_END) {
            const char *const start = line + first.span.start;
            replace(translation, start, start, guard.kind == TOKEN_OR ? "if (!(" : "if ((");
            translation->guard_operator = line + guard.span.start;
            translation->guard_end = line + token.span.start;
            return;
        } else if (kind == TOKEN_SEMICOLON || kind == TOKEN_COMMENT || kind == TOKEN_INVALID ||
                   (kind == TOKEN_SLASH && line[token.span.start + 1] == '/') ||
                   (depth == 0 && guard.kind == TOKEN_END &&
                    (kind == TOKEN_ASSIGN || kind == TOKEN_QUESTION))) {
            return;
        }
    }
}

static const char *begin_line(Translation *translation, const char *line)
{
    const char *const at = unindent(translation, line);
    if (translation->may_have_guards && at[strspn(at, " \t")] != '\n') {
        begin_guard(translation, at);
    }
    return at;
}

static DefCode translate(const char *body, const Tree *first_try, bool *has_type_names)
{
    Meter meter;
    meter_init_unlimited(&meter, NULL);
    Translation translation = {.body = body, .copied = body, .first_try = first_try};
    builder_init(&translation.out, &meter);
    translation.may_have_guards =
        strstr(body, "|| return") != NULL || strstr(body, "&& return") != NULL;
    const char *at = begin_line(&translation, body);
    while (*at != '\0') {
        if (*at == '\n') {
            at = begin_line(&translation, at + 1);
        } else if (at == translation.guard_operator) {
            replace(&translation, at, at + 2, "))");
            at += 2;
        } else if (at == translation.guard_end) {
            replace(&translation, at, at + 1, "; endif");
            at++;
        } else if (*at == '"') {
            at = translate_string(&translation, at);
        } else if (at[0] == '/' && (at[1] == '/' || at[1] == '*')) {
            at = translate_comment(&translation, at);
        } else if (scan_starts_name(*at)) {
            const char *const end = scan_name(at);
            if (*at == *TYPE_PREFIX && !is_member(body, at)) {
                translate_word(&translation, at, end);
            }
            at = text_is_word(at, (Tcl_Size)(end - at), "raise") && !is_member(body, at)
                     ? translate_raise(&translation, end)
                     : end;
        } else if (at == translation.spare_parenthesis) {
            replace(&translation, at, at + 1, "");
            at++;
        } else {
            at++;
        }
    }
    leave_out(&translation, at, at);
    translation.code.source = builder_finish(&translation.out);
    fault_clear(&meter.fault);
    *has_type_names = translation.has_type_names;
    return translation.code;
}

DefCode def_code(const char *body, Tcl_Size size)
{
    const Value text = text_from_bytes(body, size);
    bool has_type_names = false;
    DefCode code = translate(text_bytes(text.text), NULL, &has_type_names);
    if (has_type_names && !value_failed(code.source)) {
        static const FunctionTable no_functions = {0};
        const ParseOptions options = {.functions = &no_functions, .allows_any_function = true};
        DefCode first = code;
        Tree tree;
        parse_program(&tree, text_bytes(first.source.text), &options);
        code = translate(text_bytes(text.text), &tree, &has_type_names);
        tree_free(&tree);
        def_code_free(&first);
    }
    value_release(text);
    return code;
}

void def_code_free(DefCode *code)
{
    value_release(code->source);
    free(code->shifts.items);
}

static Tcl_Size body_offset(const DefCode *code, Tcl_Size offset)
{
    Tcl_Size body_limit = TCL_SIZE_MAX;
    CodeShift last = {0, 0};
    for (Tcl_Size i = 0; i < code->shifts.count; i++) {
        if (code->shifts.items[i].source > offset) {
            body_limit = code->shifts.items[i].body;
            break;
        }
        last = code->shifts.items[i];
    }
    const Tcl_Size level = last.body + offset - last.source;
    return level < body_limit ? level : body_limit;
}

Span def_code_place(const DefCode *code, Span span)
{
    const Tcl_Size start = body_offset(code, span.start);
    return (Span){start,
                  span.size == 0 ? 0 : body_offset(code, span.start + span.size - 1) + 1 - start};
}

static bool token_is(const char *source, Token token, const char *word)
{
    return text_is_word(source + token.span.start, token.span.size, word);
}

/* Judges by the token at which our parser gave up, and the one before it. */
static const char *foreign_syntax(const char *source, Token before, Token token)
{
    const char *const previous = source + before.span.start;
    const bool follows_operand = before.kind == TOKEN_NAME || before.kind == TOKEN_CONSTANT ||
                                 before.kind == TOKEN_STRING || before.kind == TOKEN_CLOSE_PAREN ||
                                 before.kind == TOKEN_CLOSE_BRACE ||
                                 before.kind == TOKEN_CLOSE_BRACKET;
    if (token_is(source, before, "let") || token_is(source, before, "const") ||
        token_is(source, before, "global")) {
        return "declarations with let, const and global";
    }
    if (token_is(source, before, "fn") || token_is(source, token, "endfn") ||
        (token.kind == TOKEN_ARROW && before.kind == TOKEN_CLOSE_BRACE)) {
        return "lambdas";
    }
    if (token_is(source, before, "begin")) {
        return "blocks with begin and end";
    }
    if (token.kind == TOKEN_RETURN && (before.kind == TOKEN_AND || before.kind == TOKEN_OR ||
                                       before.kind == TOKEN_QUESTION || before.kind == TOKEN_BAR)) {
        return "returns inside expressions";
    }
    if (token.kind == TOKEN_FOR && follows_operand &&
        memchr(previous, '\n', (size_t)(token.span.start - before.span.start)) == NULL) {
        return "list comprehensions";
    }
    const char *const foreign = follows_operand ? def_foreign_value(previous) : NULL;
    return foreign != NULL ? foreign : def_foreign_value(source + token.span.start);
}

/* Whether a line has `fn (` or `} =>`, whose parameters our parser may stumble over first. */
static bool line_has_lambda(const char *source, Tcl_Size offset)
{
    const Tcl_Size end = offset + (Tcl_Size)strcspn(source + offset, "\n");
    Token before = {.kind = TOKEN_END};
    bool is_catching = false;
    while (offset > 0 && source[offset - 1] != '\n') {
        offset--;
    }
    for (Token token = lexer_next(source, offset); token.span.start < end;
         token = lexer_next(source, token.span.start + token.span.size)) {
        is_catching = is_catching || token.kind == TOKEN_BANG;
        if ((token.kind == TOKEN_ARROW && before.kind == TOKEN_CLOSE_BRACE && !is_catching) ||
            (token.kind == TOKEN_OPEN_PAREN && token_is(source, before, "fn"))) {
            return true;
        }
        before = token;
    }
    return false;
}

Value def_code_complaint(const Tree *tree, const Diagnostic *error)
{
    Token before = {.kind = TOKEN_END};
    Token token = lexer_next(tree->source, 0);
    while (token.kind != TOKEN_END && token.span.start < error->span.start) {
        before = token.kind == TOKEN_COMMENT ? before : token;
        token = lexer_next(tree->source, token.span.start + token.span.size);
    }
    const char *const foreign = line_has_lambda(tree->source, error->span.start)
                                    ? "lambdas"
                                    : foreign_syntax(tree->source, before, token);
    return foreign == NULL ? value_retain(error->message) : def_foreign_message(foreign);
}

static bool compiles(DefSet *set, const DefFile *file, const DefVerb *verb, const DefCode *code,
                     const ParseOptions *options)
{
    Tree tree;
    parse_program(&tree, text_bytes(code->source.text), options);
    const bool is_good = tree.errors.count == 0;
    if (!is_good) {
        const Value message = def_code_complaint(&tree, &tree.errors.items[0]);
        Span span = def_code_place(code, tree.errors.items[0].span);
        span.start += verb->body.start;
        def_fail(set, file, span, "%s", text_bytes(message.text));
        value_release(message);
    }
    tree_free(&tree);
    return is_good;
}

Value def_verb_source(DefSet *set, const DefFile *file, const DefVerb *verb,
                      const ParseOptions *options)
{
    DefCode code = def_code(def_bytes(file, verb->body), verb->body.size);
    const bool is_good =
        value_failed(code.source)
            ? def_fail(set, file, verb->name_span, "there is not enough memory for this verb")
            : options == NULL || compiles(set, file, verb, &code, options);
    const Value source = value_if(is_good, value_retain(code.source));
    def_code_free(&code);
    return source;
}
