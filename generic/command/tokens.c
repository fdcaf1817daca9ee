#include "command/tokens.h"

#include "command/package.h"
#include "syntax/parse.h"
#include "value/text.h"

/* A list of three, two numbers, and a place in a list that may be about to double. */
enum {
    BYTES_PER_TOKEN = 6 * sizeof(Tcl_Obj)
};

typedef enum {
    KIND_KEYWORD,
    KIND_OPERATOR,
    KIND_NAME,
    KIND_FUNCTION,
    KIND_NUMBER,
    KIND_OBJECT,
    KIND_ERROR,
    KIND_STRING,
    KIND_COMMENT,
    KIND_INVALID,
    KIND_COUNT
} Kind;

static Kind kind_of(const char *source, const Token *token, TokenKind previous)
{
    const char first = source[token->span.start];
    switch (token->kind) {
    case TOKEN_NAME: {
        const bool is_member = previous == TOKEN_COLON || previous == TOKEN_DOLLAR ||
                               previous == TOKEN_DOT || previous == TOKEN_WHILE ||
                               previous == TOKEN_FORK || previous == TOKEN_EXCEPT;
        return !is_member && lexer_next(source, token->span.start + token->span.size).kind ==
                                 TOKEN_OPEN_PAREN
                   ? KIND_FUNCTION
                   : KIND_NAME;
    }
    case TOKEN_CONSTANT:
        return first == '#'                       ? KIND_OBJECT
               : token->constant.type == TYPE_ERR ? KIND_ERROR
                                                  : KIND_NUMBER;
    case TOKEN_STRING:
    case TOKEN_COMMENT:
    case TOKEN_INVALID:
        /* One that is not closed yet is being typed, and should look as it will. */
        return first == '"' ? KIND_STRING : first == '/' ? KIND_COMMENT : KIND_INVALID;
    default:
        return token_is_keyword(token->kind) ? KIND_KEYWORD : KIND_OPERATOR;
    }
}

int tokens_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    static const char *const names[] = {"keyword", "operator", "name",   "function", "number",
                                        "object",  "error",    "string", "comment",  "invalid"};
    if (objc != 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "code");
        return TCL_ERROR;
    }
    const char *const source = text_bytes(objv[1]);
    Tcl_Obj *const tokens = Tcl_NewObj();
    Tcl_Obj *kinds[KIND_COUNT] = {NULL};
    Tcl_Size offset = 0;
    Tcl_Size index = 0;
    TokenKind previous = TOKEN_END;
    Meter meter;
    meter_init(&meter, &((Package *)data)->runtime->commons);
    /* Source that is too long to compile is not cut up without end. */
    for (Token token = lexer_next(source, 0); token.kind != TOKEN_END && offset <= SOURCE_LIMIT;
         token = lexer_next(source, offset)) {
        if (!meter_charge(&meter, BYTES_PER_TOKEN)) {
            Tcl_IncrRefCount(tokens);
            Tcl_DecrRefCount(tokens);
            return fault_to_interp(&meter, interp);
        }
        const Kind kind = kind_of(source, &token, previous);
        const Tcl_Size first = index + token.span.start - offset;
        index = first + Tcl_NumUtfChars(source + token.span.start, token.span.size);
        offset = token.span.start + token.span.size;
        previous = token.kind;
        kinds[kind] = kinds[kind] != NULL ? kinds[kind] : Tcl_NewStringObj(names[kind], -1);
        Tcl_Obj *const fields[] = {kinds[kind], Tcl_NewWideIntObj(first),
                                   Tcl_NewWideIntObj(index - 1)};
        Tcl_ListObjAppendElement(NULL, tokens, Tcl_NewListObj(COUNT_OF(fields), fields));
    }
    Tcl_SetObjResult(interp, tokens);
    return TCL_OK;
}
