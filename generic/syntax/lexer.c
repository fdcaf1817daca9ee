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

static void finish(Token *token, TokenKind kind, ptrdiff_t size)
{
    token->kind = kind;
    token->span.size = (Tcl_Size)size;
}

/* The readers are out of line, so that a mark, the commonest token, does not pay for them. */
static NEVER_INLINE void read_word(Token *token, const char *at)
{
    const Tcl_Size size = (Tcl_Size)(scan_name(at) - at);
    ErrorCode code = E_NONE;
    if (at[1] == '_' && error_named(at, size, &code)) {
        token->constant = value_err(code);
        finish(token, TOKEN_CONSTANT, size);
    } else {
        finish(token, keyword_or_name(at, size), size);
    }
}

static NEVER_INLINE void read_constant(Token *token, const char *at)
{
    const Scanned scanned = *at == '"'   ? scan_string(at, false)
                            : *at == '#' ? scan_object(at)
                                         : scan_number(at);
    value_put(&token->constant, scanned.value);
    token->problem = scanned.problem;
    finish(token,
           scanned.problem != SCAN_OK ? TOKEN_INVALID
           : *at == '"'               ? TOKEN_STRING
                                      : TOKEN_CONSTANT,
           scanned.end - at);
}

static NEVER_INLINE void read_comment(Token *token, const char *at)
{
    const char *const close = strstr(at + 2, "*/");
    if (close == NULL) {
        finish(token, TOKEN_INVALID, (ptrdiff_t)strlen(at));
    } else {
        finish(token, TOKEN_COMMENT, close + 2 - at);
    }
}

/* Characters beyond ASCII stay together, so that a surrogate pair is never split. */
static NEVER_INLINE void read_stray(Token *token, const char *at)
{
    const char *end = at + 1;
    while ((*at & *end & 0x80) != 0) {
        end++;
    }
    finish(token, TOKEN_INVALID, end - at);
}

/* `first` is the character at `at`. It is a constant, so only what can begin with it is tested. */
static ALWAYS_INLINE void read_mark(Token *token, const char *at, char first, TokenKind alone)
{
    /* In `x[^..$]` the dots belong together. */
#define X(name, one, two)                                                     \
    if (first == (one) && at[1] == (two) && (first != '^' || at[2] != '.')) { \
        finish(token, TOKEN_##name, 2);                                       \
        return;                                                               \
    }
    MOO_DOUBLE_MARKS(X)
#undef X
    if (first == '.' && scan_is_digit(at[1])) {
        read_constant(token, at);
    } else if (first == '/' && at[1] == '*') {
        read_comment(token, at);
    } else {
        finish(token, alone, 1);
    }
}

void lexer_read(Token *token, const char *source, Tcl_Size offset)
{
    const char *at = source + offset;
    while (*at <= ' ' && scan_is_space(*at)) {
        at++;
    }
    token->span.start = (Tcl_Size)(at - source);
    token->constant = VALUE_NONE;
    token->problem = SCAN_OK;
    switch (*at) {
#define X(name, mark)                             \
    case mark:                                    \
        read_mark(token, at, mark, TOKEN_##name); \
        break;
        MOO_SINGLE_MARKS(X)
#undef X
    case '&':
        read_mark(token, at, '&', TOKEN_INVALID);
        break;
    case '\0':
        finish(token, TOKEN_END, 0);
        break;
    default:
        if (scan_starts_name(*at)) {
            read_word(token, at);
        } else if (scan_is_digit(*at) || *at == '"' || *at == '#') {
            read_constant(token, at);
        } else {
            read_stray(token, at);
        }
    }
}

bool lexer_is_name(const char *string, Tcl_Size size)
{
    const Token token = lexer_next(string, 0);
    return token.kind == TOKEN_NAME && token.span.start == 0 && token.span.size == size;
}
