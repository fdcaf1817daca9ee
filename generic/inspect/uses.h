/* The places where code names a property, a verb or a function. */
#ifndef MOO_INSPECT_USES_H
#define MOO_INSPECT_USES_H

#include "syntax/tree.h"
#include "world/world.h"

typedef enum {
    USE_PROPERTY,
    USE_VERB,
    USE_FUNCTION
} UseKind;

typedef struct {
    UseKind kind;
    const Node *holder; /* NULL for a function */
    Value name;
    Span span; /* of the name, with its `$` or its `call_function(` */
} Use;

/* Whether the node is a use whose name is a constant. If so, the caller releases that name. */
bool use_at(const Tree *tree, const Node *node, Use *use);

/* Whether an expression is `#12`, or a `$name` that holds an object. That need not be valid. */
bool use_known_object(World *world, const Tree *tree, const Node *node, ObjectId *id);

/* Whether it is the variable `this`, and the code never assigns that. */
bool use_is_this(const Tree *tree, const Node *node);

#endif
