#include "syntax/lexer.h"

#include <string.h>

static const char *const spellings[] = {
#define X(name, spelling) spelling,
    MOO_KEYWORDS(X)
#undef X
#define X(name, ...) (const char[]){__VA_ARGS__, '\0'},
        MOO_DOUBLE_MARKS(X) MOO_SINGLE_MARKS(X)
#undef X
};

const char *token_spelling(TokenKind kind)
{
    return spellings[kind];
}

bool token_ends_block(TokenKind kind)
{
    return kind == TOKEN_END || kind == TOKEN_ELSEIF || kind == TOKEN_ELSE || kind == TOKEN_ENDIF ||
           kind == TOKEN_ENDFOR || kind == TOKEN_ENDWHILE || kind == TOKEN_ENDFORK ||
           kind == TOKEN_EXCEPT || kind == TOKEN_FINALLY || kind == TOKEN_ENDTRY;
}

static TokenKind keyword_or_name(const char *word, Tcl_Size size)
{
#define X(name, spelling)                     \
    if (scan_is_word(word, size, spelling)) { \
        return TOKEN_##name;                  \
    }
    MOO_KEYWORDS(X)
#undef X
    return TOKEN_NAME;
}

static void classify_word(Token *token, const char *word, Tcl_Size size)
{
    ErrorCode code = E_NONE;
    if (size > 2 && word[1] == '_' && error_named(word, size, &code)) {
        token->kind = TOKEN_CONSTANT;
        token->constant = value_err(code);
    } else {
        token->kind = keyword_or_name(word, size);
    }
}

static TokenKind double_mark(const char *at)
{
    switch ((unsigned char)at[0] << 8 | (unsigned char)at[1]) {
#define X(name, first, second) \
    case first << 8 | second:  \
        return TOKEN_##name;
        MOO_DOUBLE_MARKS(X)
#undef X
    default:
        return TOKEN_INVALID;
    }
}

static TokenKind single_mark(char character)
{
    switch (character) {
#define X(name, mark) \
    case mark:        \
        return TOKEN_##name;
        MOO_SINGLE_MARKS(X)
#undef X
    default:
        return TOKEN_INVALID;
    }
}

static const char *read_mark(Token *token, const char *at)
{
    token->kind = double_mark(at);
    /* In `x[^..$]` the dots belong together. */
    if (token->kind != TOKEN_INVALID && (token->kind != TOKEN_BIT_XOR || at[2] != '.')) {
        return at + 2;
    }
    token->kind = single_mark(*at);
    /* Characters beyond ASCII stay together, so that a surrogate pair is never split. */
    const bool is_wide = (*at & 0x80) != 0;
    do {
        at++;
    } while (is_wide && (*at & 0x80) != 0);
    return at;
}

static const char *read_scanned(Token *token, TokenKind kind, Scanned scanned)
{
    token->kind = scanned.problem == SCAN_OK ? kind : TOKEN_INVALID;
    token->constant = scanned.value;
    token->problem = scanned.problem;
    return scanned.end;
}

static const char *read_token(Token *token, const char *at)
{
    if (*at == '\0') {
        token->kind = TOKEN_END;
        return at;
    }
    if (scan_starts_name(*at)) {
        const char *const end = scan_name(at);
        classify_word(token, at, (Tcl_Size)(end - at));
        return end;
    }
    if (scan_starts_number(at)) {
        return read_scanned(token, TOKEN_CONSTANT, scan_number(at));
    }
    if (*at == '#') {
        return read_scanned(token, TOKEN_CONSTANT, scan_object(at));
    }
    if (*at == '"') {
        return read_scanned(token, TOKEN_STRING, scan_string(at, false));
    }
    if (at[0] == '/' && at[1] == '*') {
        const char *const close = strstr(at + 2, "*/");
        token->kind = close == NULL ? TOKEN_INVALID : TOKEN_COMMENT;
        return close == NULL ? at + strlen(at) : close + 2;
    }
    return read_mark(token, at);
}

void lexer_read(Token *token, const char *source, Tcl_Size offset)
{
    while (scan_is_space(source[offset])) {
        offset++;
    }
    token->constant = VALUE_NONE;
    token->problem = SCAN_OK;
    const char *const start = source + offset;
    token->span = (Span){offset, (Tcl_Size)(read_token(token, start) - start)};
}

bool lexer_is_name(const char *string, Tcl_Size size)
{
    if (size == 0 || !scan_starts_name(string[0]) || scan_name(string) != string + size) {
        return false;
    }
    Token token;
    classify_word(&token, string, size);
    return token.kind == TOKEN_NAME;
}
