/*
 * Finds the joints of a statement: the tokens beside which its line may be broken. A listing adds
 * and drops other tokens, but has the same joints as its source, in the same order.
 */
#ifndef MOO_JOINTS_H
#define MOO_JOINTS_H

#include "syntax/tree.h"

typedef enum {
    JOINT_OPENER, /* of a list, a map, an index or a call's arguments */
    JOINT_CLOSER,
    JOINT_COMMA,
    JOINT_OPERATOR, /* between two operands */
    JOINT_END
} JointKind;

typedef struct {
    JointKind kind;
    Span span;
    bool follows_break;  /* a line ends between the token before and this one */
    bool precedes_break; /* or between this one and the next */
    Tcl_Size next;       /* where the next token begins, comments aside */
} Joint;

/* Set `source`, and `offset` to a statement's first token, and leave the rest zero. */
typedef struct {
    const char *source;
    Tcl_Size offset;
    bool has_operand;        /* the last token ended one */
    ARRAY(bool) parentheses; /* for each that is open, whether it is a joint */
} Joints;

Joint joints_next(Joints *joints);

void joints_free(Joints *joints);

#endif
