#include "syntax/lexer.h"

#include "value/text.h"

#include <string.h>

static const char *const spellings[] = {
#define X(name, spelling) spelling,
    MOO_KEYWORDS(X) MOO_MARKS(X)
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

static void classify_word(Token *token, const char *word, Tcl_Size size)
{
    ErrorCode code = E_NONE;
    token->kind = TOKEN_NAME;
    if (error_named(word, size, &code)) {
        token->kind = TOKEN_CONSTANT;
        token->constant = value_err(code);
        return;
    }
    for (int kind = 0; token_is_keyword((TokenKind)kind); kind++) {
        if ((word[0] | 0x20) == (spellings[kind][0] | 0x20) &&
            text_is_word(word, size, spellings[kind])) {
            token->kind = (TokenKind)kind;
        }
    }
}

static const char *read_mark(Token *token, const char *at)
{
    for (int kind = TOKEN_IN + 1; kind < TOKEN_NAME; kind++) {
        const char *const mark = spellings[kind];
        if (mark[0] != at[0] || (mark[1] != '\0' && mark[1] != at[1])) {
            continue;
        }
        /* In `x[^..$]` the dots belong together. */
        if (kind != TOKEN_BIT_XOR || at[2] != '.') {
            token->kind = (TokenKind)kind;
            return at + strlen(mark);
        }
    }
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

Token lexer_next(const char *source, Tcl_Size offset)
{
    while (scan_is_space(source[offset])) {
        offset++;
    }
    Token token = {TOKEN_INVALID, {offset, 0}, VALUE_NONE, SCAN_OK};
    token.span.size = (Tcl_Size)(read_token(&token, source + offset) - (source + offset));
    return token;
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
