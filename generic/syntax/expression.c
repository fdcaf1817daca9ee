/* Parses expressions, by precedence climbing. */
#include "syntax/parser.h"

#include "syntax/server_limits.h"
#include "value/arithmetic.h"

Precedence parse_precedence(TokenKind binary_operator)
{
    switch (binary_operator) {
    case TOKEN_AND:
    case TOKEN_OR:
        return PRECEDENCE_LOGIC;
    case TOKEN_EQUAL:
    case TOKEN_UNEQUAL:
    case TOKEN_LESS:
    case TOKEN_AT_MOST:
    case TOKEN_GREATER:
    case TOKEN_AT_LEAST:
    case TOKEN_IN:
        return PRECEDENCE_COMPARISON;
    case TOKEN_BIT_AND:
    case TOKEN_BIT_OR:
    case TOKEN_BIT_XOR:
        return PRECEDENCE_BITS;
    case TOKEN_SHIFT_LEFT:
    case TOKEN_SHIFT_RIGHT:
        return PRECEDENCE_SHIFT;
    case TOKEN_PLUS:
    case TOKEN_MINUS:
        return PRECEDENCE_SUM;
    case TOKEN_STAR:
    case TOKEN_SLASH:
    case TOKEN_PERCENT:
        return PRECEDENCE_PRODUCT;
    case TOKEN_CARET:
        return PRECEDENCE_POWER;
    default:
        return PRECEDENCE_NONE;
    }
}

static inline void sum_up(Node *node, const Node *sequence)
{
    for (const Node *child = sequence; child != NULL; child = child->next) {
        node->assigns |= child->assigns;
        node->height = child->height >= node->height ? child->height + 1 : node->height;
    }
}

static Node *new_node(Parser *parser, NodeKind kind, Span span, Node *left, Node *right,
                      Node *third)
{
    Node *const node = parser_allocate(parser, sizeof *node);
    *node = (Node){.kind = kind, .span = span, .left = left, .right = right, .third = third};
    sum_up(node, left);
    sum_up(node, right);
    sum_up(node, third);
    parser_check_depth(parser, parser->depth + node->height);
    return node;
}

static inline Node *new_leaf(Parser *parser, NodeKind kind, Span span)
{
    Node *const node = parser_allocate(parser, sizeof *node);
    *node = (Node){.kind = kind, .span = span};
    parser_check_depth(parser, parser->depth);
    return node;
}

static inline Node *new_constant(Parser *parser, Span span, Value constant)
{
    Node *const node = new_leaf(parser, NODE_CONSTANT, span);
    node->constant = constant;
    return node;
}

static Node *new_variable(Parser *parser, Span name)
{
    Node *const node = new_leaf(parser, NODE_VARIABLE, name);
    node->variable = tree_variable(parser->tree, name);
    return node;
}

static void mark_assigned(Parser *parser, Node *assignment, const Node *name, bool is_whole)
{
    Variable *const variable = &parser->tree->variables.items[name->variable];
    assignment->assigns |= variable_mask(name->variable);
    variable->is_assigned = true;
    variable->is_set = variable->is_set || is_whole;
}

static inline Node *parse_argument(Parser *parser)
{
    if (!parser_accept(parser, TOKEN_AT)) {
        return parse_expression(parser);
    }
    const Span span = parser->previous;
    return new_node(parser, NODE_SPLICE, span, parse_expression(parser), NULL, NULL);
}

static inline Node *parse_sequence(Parser *parser, Node *(*parse_item)(Parser *))
{
    Node *const first = parse_item(parser);
    for (Node *last = first; parser_accept(parser, TOKEN_COMMA); last = last->next) {
        last->next = parse_item(parser);
    }
    return first;
}

static inline Node *parse_enclosed(Parser *parser, Node *(*parse_item)(Parser *), TokenKind closer)
{
    if (parser_accept(parser, closer)) {
        return NULL;
    }
    Node *const first = parse_sequence(parser, parse_item);
    if (!parser_accept(parser, closer)) {
        parser_expected(parser, closer == TOKEN_CLOSE_PAREN   ? "\",\" or \")\""
                                : closer == TOKEN_CLOSE_BRACE ? "\",\" or \"}\""
                                                              : "\",\" or \"]\"");
    }
    return first;
}

static Node *parse_arguments(Parser *parser)
{
    parser_expect(parser, TOKEN_OPEN_PAREN);
    return parse_enclosed(parser, parse_argument, TOKEN_CLOSE_PAREN);
}

Node *parse_codes(Parser *parser)
{
    return parser_accept(parser, TOKEN_ANY) ? NULL : parse_sequence(parser, parse_argument);
}

static Node *new_scatter(Parser *parser, Span span, Node *targets, Node *value)
{
    Node *const scatter = new_node(parser, NODE_SCATTER, span, targets, value, NULL);
    bool has_rest = false;
    Tcl_Size count = 0;
    if (targets == NULL) {
        parser_complain(parser, span, "expected at least one target to scatter into",
                        "Empty list in scattering assignment.");
    }
    for (const Node *target = targets; target != NULL; target = target->next) {
        const bool is_marked = target->kind == NODE_SPLICE || target->kind == NODE_OPTIONAL;
        const Node *const variable = is_marked ? target->left : target;
        if (variable->kind != NODE_VARIABLE) {
            parser_complain(parser, variable->span, "expected a variable as a scatter's target",
                            "Scattering assignment targets must be simple variables.");
            break;
        }
        if (target->kind == NODE_SPLICE && has_rest) {
            parser_complain(parser, target->span, "expected at most one \"@\" target",
                            "More than one `@' target in scattering assignment.");
        }
        has_rest = has_rest || target->kind == NODE_SPLICE;
        mark_assigned(parser, scatter, variable, true);
        count++;
    }
    if (count > SERVER_MOST_TARGETS && parser->options->obeys_servers) {
        parser_complain(parser, span, "expected at most 255 targets, as the servers do",
                        "Too many targets in scattering assignment.");
    }
    return scatter;
}

static inline Node *parse_element(Parser *parser)
{
    if (!parser_accept(parser, TOKEN_QUESTION)) {
        return parse_argument(parser);
    }
    const Span span = parser->previous;
    Node *const variable = new_variable(parser, parser_expect(parser, TOKEN_NAME));
    Node *const fallback = parser_accept(parser, TOKEN_ASSIGN) ? parse_expression(parser) : NULL;
    return new_node(parser, NODE_OPTIONAL, span, variable, fallback, NULL);
}

/* With an optional target the braces can only be a scatter, wherever they stand. */
static Node *parse_braces(Parser *parser, Span span)
{
    Node *const elements = parse_enclosed(parser, parse_element, TOKEN_CLOSE_BRACE);
    if (sequence_has(elements, NODE_OPTIONAL)) {
        const Span equals = parser_expect(parser, TOKEN_ASSIGN);
        return new_scatter(parser, equals, elements, parse_expression(parser));
    }
    return new_node(parser, NODE_LIST, span, elements, NULL, NULL);
}

static Node *parse_entry(Parser *parser)
{
    Node *const key = parse_expression(parser);
    const Span span = parser_expect(parser, TOKEN_MAPS_TO);
    return new_node(parser, NODE_ENTRY, span, key, parse_expression(parser), NULL);
}

static Node *parse_catch(Parser *parser, Span span)
{
    Node *const tried = parse_expression(parser);
    parser_expect(parser, TOKEN_BANG);
    Node *const codes = parse_codes(parser);
    Node *const fallback = parser_accept(parser, TOKEN_ARROW) ? parse_expression(parser) : NULL;
    parser_expect(parser, TOKEN_QUOTE);
    return new_node(parser, NODE_CATCH, span, tried, codes, fallback);
}

static Node *parse_call(Parser *parser, Span name)
{
    const ParseOptions *const options = parser->options;
    const char *const spelling = parser->tree->source + name.start;
    Node *const call = new_node(parser, NODE_CALL, name, parse_arguments(parser), NULL, NULL);
    call->function = names_find(&options->functions->names, spelling, name.size);
    if (call->function == NAME_ABSENT && !options->allows_any_function &&
        (options->host_functions == NULL ||
         names_find(options->host_functions, spelling, name.size) == NAME_ABSENT)) {
        parser_complain(parser, name, "unknown built-in function \"%s\"",
                        "Unknown built-in function: %s");
    }
    return call;
}

static Node *new_bound(Parser *parser, NodeKind kind, Span span)
{
    if (parser->index_depth == 0) {
        parser_complain(parser, span, "expected \"%s\" only inside the brackets of an index",
                        "Illegal context for `%s' expression.");
    }
    return new_leaf(parser, kind, span);
}

static Node *parse_dollar(Parser *parser, Span span)
{
    if (!parser_accept(parser, TOKEN_NAME)) {
        return new_bound(parser, NODE_LAST, span);
    }
    Node *const name = new_leaf(parser, NODE_WORD, parser->previous);
    Node *const system = new_constant(parser, span, value_obj(SYSTEM_OBJECT));
    if (parser_peek(parser) == TOKEN_OPEN_PAREN) {
        return new_node(parser, NODE_VERB_CALL, span, system, name, parse_arguments(parser));
    }
    return new_node(parser, NODE_PROPERTY, span, system, name, NULL);
}

static Node *parse_operators(Parser *parser, Precedence loosest);

static Node *parse_parenthesized(Parser *parser)
{
    parser_check_depth(parser, ++parser->parentheses);
    Node *const inner = parse_operators(parser, PRECEDENCE_ASSIGN);
    parser->parentheses--;
    if (inner->kind == NODE_BINARY || inner->kind == NODE_MAP) {
        inner->is_enclosed = true;
    }
    parser_expect(parser, TOKEN_CLOSE_PAREN);
    return inner;
}

static ALWAYS_INLINE Node *parse_primary(Parser *parser)
{
    const Value constant = parser->token.constant;
    switch (parser_peek(parser)) {
    case TOKEN_NAME: {
        const Span name = parser_advance(parser);
        return parser_peek(parser) == TOKEN_OPEN_PAREN ? parse_call(parser, name)
                                                       : new_variable(parser, name);
    }
    case TOKEN_CONSTANT:
        return new_constant(parser, parser_advance(parser), constant);
    case TOKEN_STRING:
        return new_leaf(parser, NODE_STRING, parser_advance(parser));
    case TOKEN_OPEN_PAREN:
        parser_advance(parser);
        return parse_parenthesized(parser);
    case TOKEN_OPEN_BRACE:
        return parse_braces(parser, parser_advance(parser));
    case TOKEN_OPEN_BRACKET: {
        const Span span = parser_advance(parser);
        Node *const entries = parse_enclosed(parser, parse_entry, TOKEN_CLOSE_BRACKET);
        return new_node(parser, NODE_MAP, span, entries, NULL, NULL);
    }
    case TOKEN_BACKQUOTE:
        return parse_catch(parser, parser_advance(parser));
    case TOKEN_DOLLAR:
        return parse_dollar(parser, parser_advance(parser));
    case TOKEN_CARET:
        return new_bound(parser, NODE_FIRST, parser_advance(parser));
    default:
        parser_expected(parser, "an expression");
        return new_constant(parser, parser->token.span, constant);
    }
}

static Node *parse_index(Parser *parser, Node *container)
{
    const Span span = parser_advance(parser);
    parser->index_depth++;
    Node *const first = parse_expression(parser);
    Node *const last = parser_accept(parser, TOKEN_TO) ? parse_expression(parser) : NULL;
    parser->index_depth--;
    parser_expect(parser, TOKEN_CLOSE_BRACKET);
    return new_node(parser, last == NULL ? NODE_INDEX : NODE_RANGE, span, container, first, last);
}

static Node *parse_member(Parser *parser, Node *holder)
{
    const bool is_verb = parser->token.kind == TOKEN_COLON;
    const Span span = parser_advance(parser);
    Node *name = NULL;
    if (parser_accept(parser, TOKEN_OPEN_PAREN)) {
        name = parse_parenthesized(parser);
    } else {
        /* In `class.:name` the colon is part of the name of a waif's property. */
        const bool has_colon = !is_verb && parser_accept(parser, TOKEN_COLON);
        name = new_leaf(parser, NODE_WORD, parser_expect(parser, TOKEN_NAME));
        name->has_colon = has_colon;
    }
    return new_node(parser, is_verb ? NODE_VERB_CALL : NODE_PROPERTY, span, holder, name,
                    is_verb ? parse_arguments(parser) : NULL);
}

static ALWAYS_INLINE Node *parse_postfix(Parser *parser)
{
    Node *node = parse_primary(parser);
    for (;;) {
        const TokenKind kind = parser_peek(parser);
        if (kind == TOKEN_OPEN_BRACKET) {
            node = parse_index(parser, node);
        } else if (kind == TOKEN_DOT || kind == TOKEN_COLON) {
            node = parse_member(parser, node);
        } else {
            return node;
        }
    }
}

static inline Node *parse_nested(Parser *parser, Precedence loosest)
{
    parser_check_depth(parser, ++parser->depth);
    Node *const node = parse_operators(parser, loosest);
    parser->depth--;
    return node;
}

static Node *parse_unary(Parser *parser)
{
    const TokenKind kind = parser->token.kind;
    const Span span = parser_advance(parser);
    /* A negative number is no deeper than any other. */
    Node *const operand = parser_peek(parser) == TOKEN_CONSTANT
                              ? parse_postfix(parser)
                              : parse_nested(parser, PRECEDENCE_UNARY);
    if (kind == TOKEN_MINUS && operand->kind == NODE_CONSTANT) {
        const Value number = operand->constant;
        if (number.type == TYPE_INT || number.type == TYPE_FLOAT) {
            operand->constant = arithmetic_negate(NULL, number);
            return operand;
        }
    }
    Node *const node = new_node(parser, NODE_UNARY, span, operand, NULL, NULL);
    node->operator_ = kind;
    return node;
}

static Node *parse_conditional(Parser *parser, Node *condition)
{
    const Span span = parser_advance(parser);
    Node *const if_true = parse_expression(parser);
    parser_expect(parser, TOKEN_BAR);
    Node *const if_false = parse_nested(parser, PRECEDENCE_LOGIC);
    if (parser_peek(parser) == TOKEN_QUESTION) {
        parser_expected(parser, "parentheses around one of two conditionals");
    }
    return new_node(parser, NODE_CONDITIONAL, span, condition, if_true, if_false);
}

static Node *parse_assignment(Parser *parser, Node *target)
{
    const Span span = parser_advance(parser);
    Node *const value = parse_expression(parser);
    if (target->kind == NODE_LIST) {
        return new_scatter(parser, span, target->left, value);
    }
    Node *const assignment = new_node(parser, NODE_ASSIGN, span, target, value, NULL);
    const Node *root = target->kind == NODE_RANGE ? target->left : target;
    while (root->kind == NODE_INDEX) {
        root = root->left;
    }
    if (root->kind == NODE_VARIABLE) {
        mark_assigned(parser, assignment, root, root == target);
    } else if (root->kind != NODE_PROPERTY) {
        parser_complain(parser, span,
                        "expected a variable, a property or an element of one before \"=\"",
                        "Illegal expression on left side of assignment.");
    }
    return assignment;
}

static Node *parse_operators(Parser *parser, Precedence loosest)
{
    const TokenKind first = parser_peek(parser);
    Node *node = first == TOKEN_MINUS || first == TOKEN_BANG || first == TOKEN_TILDE
                     ? parse_unary(parser)
                     : parse_postfix(parser);
    for (;;) {
        const TokenKind kind = parser_peek(parser);
        const Precedence precedence = parse_precedence(kind);
        if (precedence >= loosest) {
            const Span span = parser_advance(parser);
            const Precedence tighter = (Precedence)(precedence + (kind != TOKEN_CARET));
            node = new_node(parser, NODE_BINARY, span, node, parse_nested(parser, tighter), NULL);
            node->operator_ = kind;
        } else if (kind == TOKEN_QUESTION && loosest <= PRECEDENCE_CONDITIONAL) {
            node = parse_conditional(parser, node);
        } else if (kind == TOKEN_ASSIGN && loosest <= PRECEDENCE_ASSIGN) {
            node = parse_assignment(parser, node);
        } else {
            return node;
        }
    }
}

Node *parse_expression(Parser *parser)
{
    return parse_nested(parser, PRECEDENCE_ASSIGN);
}
