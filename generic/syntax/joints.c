#include "syntax/joints.h"

#include <string.h>

static Token skip_comments(const char *source, Tcl_Size offset, bool *passes_break)
{
    *passes_break = false;
    for (;;) {
        const Token token = lexer_next(source, offset);
        if (memchr(source + offset, '\n', (size_t)(token.span.start - offset)) != NULL) {
            *passes_break = true;
        }
        if (token.kind != TOKEN_COMMENT) {
            return token;
        }
        offset = token.span.start + token.span.size;
    }
}

/* Takes note of a token. Returns whether it is a joint, and if so gives its kind. */
static bool pass(Joints *joints, TokenKind token, JointKind *kind)
{
    const bool follows_operand = joints->has_operand;
    joints->has_operand = false;
    switch (token) {
    case TOKEN_END:
        *kind = JOINT_END;
        return true;
    case TOKEN_OPEN_PAREN:
        ARRAY_PUSH(joints->parentheses, follows_operand);
        *kind = JOINT_OPENER;
        return follows_operand;
    case TOKEN_OPEN_BRACE:
    case TOKEN_OPEN_BRACKET:
        *kind = JOINT_OPENER;
        return true;
    case TOKEN_CLOSE_PAREN:
    case TOKEN_CLOSE_BRACE:
    case TOKEN_CLOSE_BRACKET:
        joints->has_operand = true;
        *kind = JOINT_CLOSER;
        return token != TOKEN_CLOSE_PAREN ||
               (joints->parentheses.count > 0 &&
                joints->parentheses.items[--joints->parentheses.count]);
    case TOKEN_COMMA:
        *kind = JOINT_COMMA;
        return true;
    case TOKEN_NAME:
    case TOKEN_CONSTANT:
    case TOKEN_STRING:
    case TOKEN_ANY:
    case TOKEN_DOLLAR:
    case TOKEN_QUOTE:
        joints->has_operand = true;
        return false;
    case TOKEN_DOT:
    case TOKEN_COLON:
    case TOKEN_TO:
    case TOKEN_SEMICOLON:
        return false;
    default:
        /* Where an operand is due, `^` is the first index. */
        joints->has_operand = token == TOKEN_CARET && !follows_operand;
        *kind = JOINT_OPERATOR;
        return follows_operand;
    }
}

Joint joints_next(Joints *joints)
{
    Joint joint = {0};
    Token token;
    do {
        token = skip_comments(joints->source, joints->offset, &joint.follows_break);
        joints->offset = token.span.start + token.span.size;
    } while (!pass(joints, token.kind, &joint.kind));
    joint.span = token.span;
    joint.next = skip_comments(joints->source, joints->offset, &joint.precedes_break).span.start;
    return joint;
}

void joints_free(Joints *joints)
{
    free(joints->parentheses.items);
}
