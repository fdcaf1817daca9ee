/* Cuts MOO source into tokens. It never fails: what is not a token comes back as TOKEN_INVALID. */
#ifndef MOO_LEXER_H
#define MOO_LEXER_H

#include "value/scan.h"

#define MOO_KEYWORDS(X)     \
    X(IF, "if")             \
    X(ELSEIF, "elseif")     \
    X(ELSE, "else")         \
    X(ENDIF, "endif")       \
    X(FOR, "for")           \
    X(ENDFOR, "endfor")     \
    X(WHILE, "while")       \
    X(ENDWHILE, "endwhile") \
    X(FORK, "fork")         \
    X(ENDFORK, "endfork")   \
    X(TRY, "try")           \
    X(EXCEPT, "except")     \
    X(FINALLY, "finally")   \
    X(ENDTRY, "endtry")     \
    X(RETURN, "return")     \
    X(BREAK, "break")       \
    X(CONTINUE, "continue") \
    X(ANY, "ANY")           \
    X(IN, "in")

#define MOO_DOUBLE_MARKS(X)  \
    X(EQUAL, '=', '=')       \
    X(UNEQUAL, '!', '=')     \
    X(AT_MOST, '<', '=')     \
    X(AT_LEAST, '>', '=')    \
    X(AND, '&', '&')         \
    X(OR, '|', '|')          \
    X(BIT_AND, '&', '.')     \
    X(BIT_OR, '|', '.')      \
    X(BIT_XOR, '^', '.')     \
    X(SHIFT_LEFT, '<', '<')  \
    X(SHIFT_RIGHT, '>', '>') \
    X(MAPS_TO, '-', '>')     \
    X(ARROW, '=', '>')       \
    X(TO, '.', '.')

#define MOO_SINGLE_MARKS(X) \
    X(SEMICOLON, ';')       \
    X(COMMA, ',')           \
    X(OPEN_PAREN, '(')      \
    X(CLOSE_PAREN, ')')     \
    X(OPEN_BRACKET, '[')    \
    X(CLOSE_BRACKET, ']')   \
    X(OPEN_BRACE, '{')      \
    X(CLOSE_BRACE, '}')     \
    X(DOT, '.')             \
    X(COLON, ':')           \
    X(DOLLAR, '$')          \
    X(ASSIGN, '=')          \
    X(LESS, '<')            \
    X(GREATER, '>')         \
    X(PLUS, '+')            \
    X(MINUS, '-')           \
    X(STAR, '*')            \
    X(SLASH, '/')           \
    X(PERCENT, '%')         \
    X(CARET, '^')           \
    X(BANG, '!')            \
    X(TILDE, '~')           \
    X(QUESTION, '?')        \
    X(BAR, '|')             \
    X(AT, '@')              \
    X(BACKQUOTE, '`')       \
    X(QUOTE, '\'')

typedef enum {
#define X(name, ...) TOKEN_##name,
    MOO_KEYWORDS(X)
    MOO_DOUBLE_MARKS(X) MOO_SINGLE_MARKS(X)
#undef X
        TOKEN_NAME,
    TOKEN_CONSTANT, /* a number, an object or an error */
    TOKEN_STRING,
    TOKEN_COMMENT,
    TOKEN_INVALID,
    TOKEN_END
} TokenKind;

/* A stretch of the source, in bytes. */
typedef struct {
    Tcl_Size start, size;
} Span;

typedef struct {
    TokenKind kind;
    Span span;
    Value constant;
    ScanProblem problem; /* why a constant or a string is TOKEN_INVALID */
} Token;

/* The first token at or after `offset`. The source ends with a NUL. */
void lexer_read(Token *token, const char *source, Tcl_Size offset);

static inline Token lexer_next(const char *source, Tcl_Size offset)
{
    Token token;
    lexer_read(&token, source, offset);
    return token;
}

static inline bool token_is_keyword(TokenKind kind)
{
    return kind <= TOKEN_IN;
}

/* Whether a list of statements stops before it. */
bool token_ends_block(TokenKind kind);

/* For a keyword or a mark. */
const char *token_spelling(TokenKind kind);

/* Whether the whole string could be a variable's name. */
bool lexer_is_name(const char *string, Tcl_Size size);

#endif
