#include "inspect/uses.h"

#include "syntax/listing.h"
#include "value/text.h"
#include "world/property.h"

static bool is_name(const Node *node)
{
    return node != NULL && (node->kind == NODE_WORD || node->kind == NODE_STRING);
}

static Span span_between(Span first, Span last)
{
    return (Span){first.start, last.start + last.size - first.start};
}

static Use function_use(const Tree *tree, const Node *call)
{
    Use use = {USE_FUNCTION, NULL,
               text_from_bytes(tree->source + call->span.start, call->span.size), call->span};
    for (const Node *argument = call->left;
         is_name(argument) &&
         text_is_word(text_bytes(use.name.text), text_size(use.name.text), "call_function");
         argument = argument->next) {
        value_store(&use.name, tree_constant(tree, argument));
        use.span = span_between(call->span, argument->span);
    }
    return use;
}

bool use_at(const Tree *tree, const Node *node, Use *use)
{
    if (node->kind == NODE_CALL) {
        *use = function_use(tree, node);
        return true;
    }
    if ((node->kind != NODE_PROPERTY && node->kind != NODE_VERB_CALL) || !is_name(node->right)) {
        return false;
    }
    const bool has_dollar = tree->source[node->span.start] == '$';
    *use = (Use){node->kind == NODE_PROPERTY ? USE_PROPERTY : USE_VERB, node->left,
                 tree_constant(tree, node->right),
                 span_between(has_dollar ? node->span : node->right->span, node->right->span)};
    return true;
}

bool use_known_object(World *world, const Tree *tree, const Node *node, ObjectId *id)
{
    Value value = VALUE_NONE;
    if (node->kind == NODE_CONSTANT) {
        value = node->constant;
    } else if (node->kind == NODE_PROPERTY && listing_is_system(node->left) &&
               is_name(node->right)) {
        const Value name = tree_constant(tree, node->right);
        value = property_peek(world, SYSTEM_OBJECT, text_bytes(name.text));
        value_release(name);
    }
    *id = value.type == TYPE_OBJ ? value.integer : NOTHING;
    return value.type == TYPE_OBJ;
}

bool use_is_this(const Tree *tree, const Node *node)
{
    return node->kind == NODE_VARIABLE &&
           tree->variables.items[node->variable].predefined == PREDEFINED_THIS &&
           !tree->variables.items[node->variable].is_set;
}
