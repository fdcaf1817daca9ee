#include "syntax/listing.h"

#include "syntax/parse.h"
#include "value/print.h"

#include <math.h>

static void add(const Listing *listing, const char *text)
{
    builder_add_c(listing->out, text);
}

static void add_span(const Listing *listing, Span span)
{
    builder_add(listing->out, listing->tree->source + span.start, span.size);
}

static void add_variable(const Listing *listing, const char *prefix, Tcl_Size variable)
{
    if (variable != NO_VARIABLE) {
        add(listing, prefix);
        add(listing, listing->tree->variable_names.entries.items[variable].spelling);
    }
}

static bool is_number(const Node *node, Type type)
{
    return node->kind == NODE_CONSTANT && node->constant.type == type;
}

static Precedence precedence_of(const Node *node)
{
    switch (node->kind) {
    case NODE_ASSIGN:
    case NODE_SCATTER:
        return PRECEDENCE_ASSIGN;
    case NODE_CONDITIONAL:
        return PRECEDENCE_CONDITIONAL;
    case NODE_BINARY:
        return parse_precedence(node->operator_);
    case NODE_UNARY:
        return PRECEDENCE_UNARY;
    default:
        return PRECEDENCE_POSTFIX;
    }
}

bool listing_is_operation(const Node *node)
{
    return precedence_of(node) < PRECEDENCE_POSTFIX;
}

bool listing_is_bare_name(const Tree *tree, const Node *name)
{
    if (name->kind != NODE_STRING) {
        return name->kind == NODE_WORD && !name->has_colon;
    }
    const Value text = tree_constant(tree, name);
    const bool is_name = lexer_is_name(text.text->bytes, text.text->length);
    value_release(text);
    return is_name;
}

bool listing_is_system(const Node *holder)
{
    return is_number(holder, TYPE_OBJ) && holder->constant.integer == SYSTEM_OBJECT;
}

static void add_expression(const Listing *listing, const Node *node);

static void add_enclosed_if(const Listing *listing, bool encloses, const Node *node)
{
    add(listing, encloses ? "(" : "");
    add_expression(listing, node);
    add(listing, encloses ? ")" : "");
}

/* ToastStunt puts them round a map that is an operand, though nothing needs them. */
static bool has_spare_parentheses(const Listing *listing, const Node *operand)
{
    return operand->kind == NODE_MAP &&
           (!listing->is_faithful || (listing->keeps_parentheses && operand->is_enclosed));
}

/* An operand where anything looser than `loosest` needs parentheses. */
static void add_operand(const Listing *listing, const Node *node, int loosest)
{
    const int needed = listing->is_fully_parenthesized ? PRECEDENCE_POSTFIX : loosest;
    add_enclosed_if(
        listing, (int)precedence_of(node) < needed || has_spare_parentheses(listing, node), node);
}

/* What an index, property or verb call applies to. */
static void add_holder(const Listing *listing, const Node *node)
{
    const bool is_negative = (is_number(node, TYPE_INT) && node->constant.integer < 0) ||
                             (is_number(node, TYPE_FLOAT) && signbit(node->constant.real));
    const bool is_bound = node->kind == NODE_FIRST;
    add_enclosed_if(listing,
                    listing_is_operation(node) || has_spare_parentheses(listing, node) ||
                        (listing->is_faithful && (is_negative || is_bound)),
                    node);
}

static void add_sequence(const Listing *listing, const char *opener, const Node *first,
                         const char *closer)
{
    add(listing, opener);
    for (const Node *node = first; node != NULL; node = node->next) {
        add(listing, node == first ? "" : ", ");
        add_expression(listing, node);
    }
    add(listing, closer);
}

static void add_suffix(const Listing *listing, const char *mark, const Node *node)
{
    if (node != NULL) {
        add(listing, mark);
        add_expression(listing, node);
    }
}

static void add_constant(const Listing *listing, const Node *node)
{
    const Value constant = tree_constant(listing->tree, node);
    const Tcl_Size start = listing->out->size;
    print_literal(listing->out, constant);
    if (listing->is_faithful && constant.type == TYPE_FLOAT && !listing->out->failed) {
        char digits[40] = "";
        memcpy(digits, listing->out->bytes + start, (size_t)(listing->out->size - start));
        if (strtod(digits, NULL) != constant.real) {
            listing->out->size = start;
            add(listing, signbit(constant.real) ? "-" : "");
            add_span(listing, node->span);
        }
    }
    value_release(constant);
}

static void add_member(const Listing *listing, const Node *node)
{
    const bool is_verb = node->kind == NODE_VERB_CALL;
    const bool is_bare = listing_is_bare_name(listing->tree, node->right);
    const Value name = is_bare ? tree_constant(listing->tree, node->right) : VALUE_NONE;
    if (is_bare && listing_is_system(node->left)) {
        add(listing, "$");
    } else {
        add_holder(listing, node->left);
        /* Without the space, the dot would belong to the number. */
        add(listing, is_verb ? ":" : is_number(node->left, TYPE_INT) ? " ." : ".");
    }
    if (is_bare) {
        builder_add_text(listing->out, name.text);
    } else {
        add_enclosed_if(listing, true, node->right);
    }
    if (is_verb) {
        add_sequence(listing, "(", node->third, ")");
    }
    value_release(name);
}

/* Whether it is `(a && b) || c` or `(a || b) && c`. On the right, parentheses are never spare. */
static bool encloses_other_logic(const Node *node)
{
    return precedence_of(node) == PRECEDENCE_LOGIC &&
           precedence_of(node->left) == PRECEDENCE_LOGIC && node->left->is_enclosed &&
           node->left->operator_ != node->operator_;
}

static void add_binary(const Listing *listing, const Node *node)
{
    const int precedence = (int)precedence_of(node);
    const bool groups_right = node->operator_ == TOKEN_CARET;
    const bool keeps_left = listing->keeps_parentheses && encloses_other_logic(node);
    add_operand(listing, node->left, precedence + (groups_right || keeps_left));
    add(listing, " ");
    add(listing, token_spelling(node->operator_));
    add(listing, " ");
    add_operand(listing, node->right, precedence + !groups_right);
}

static bool is_unknown_call(const Listing *listing, const Node *node)
{
    return node->function == NAME_ABSENT && listing->host_functions != NULL &&
           names_find(listing->host_functions, listing->tree->source + node->span.start,
                      node->span.size) == NAME_ABSENT;
}

static void add_call(const Listing *listing, const Node *node)
{
    if (is_unknown_call(listing, node)) {
        add(listing, "call_function(\"");
        add_span(listing, node->span);
        add_sequence(listing, node->left == NULL ? "\"" : "\", ", node->left, ")");
        return;
    }
    if (node->function == NAME_ABSENT) {
        add_span(listing, node->span);
    } else {
        add(listing, listing->tree->functions->signatures.items[node->function]->name);
    }
    add_sequence(listing, "(", node->left, ")");
}

static void add_codes(const Listing *listing, const char *opener, const Node *codes,
                      const char *closer)
{
    add_sequence(listing, opener, codes, codes == NULL ? "ANY" : "");
    add(listing, closer);
}

static void add_expression(const Listing *listing, const Node *node)
{
    switch (node->kind) {
    case NODE_CONSTANT:
    case NODE_STRING:
    case NODE_WORD:
        add_constant(listing, node);
        break;
    case NODE_VARIABLE:
        add_variable(listing, "", node->variable);
        break;
    case NODE_FIRST:
    case NODE_LAST:
        add_span(listing, node->span);
        break;
    case NODE_UNARY:
        add_span(listing, node->span);
        add_operand(listing, node->left, PRECEDENCE_UNARY);
        break;
    case NODE_BINARY:
        add_binary(listing, node);
        break;
    case NODE_CONDITIONAL:
        add_operand(listing, node->left, PRECEDENCE_LOGIC);
        add_suffix(listing, " ? ", node->right);
        add(listing, " | ");
        add_operand(listing, node->third, PRECEDENCE_LOGIC);
        break;
    case NODE_INDEX:
    case NODE_RANGE:
        add_holder(listing, node->left);
        add_suffix(listing, "[", node->right);
        add_suffix(listing, "..", node->third);
        add(listing, "]");
        break;
    case NODE_PROPERTY:
    case NODE_VERB_CALL:
        add_member(listing, node);
        break;
    case NODE_CALL:
        add_call(listing, node);
        break;
    case NODE_LIST:
    case NODE_SCATTER:
        add_sequence(listing, "{", node->left, "}");
        add_suffix(listing, " = ", node->right);
        break;
    case NODE_MAP:
        add_sequence(listing, "[", node->left, "]");
        break;
    case NODE_ENTRY:
        add_expression(listing, node->left);
        add_suffix(listing, " -> ", node->right);
        break;
    case NODE_SPLICE:
    case NODE_OPTIONAL:
    case NODE_ASSIGN:
        add_suffix(listing,
                   node->kind == NODE_SPLICE     ? "@"
                   : node->kind == NODE_OPTIONAL ? "?"
                                                 : "",
                   node->left);
        add_suffix(listing, " = ", node->right);
        break;
    case NODE_CATCH:
        add_suffix(listing, "`", node->left);
        add_codes(listing, " ! ", node->right, "");
        add_suffix(listing, " => ", node->third);
        add(listing, "'");
        break;
    }
}

static void begin_line(Listing *listing, Span token, int depth, const char *keyword)
{
    if (listing->before_line != NULL) {
        listing->before_line(listing, token, depth);
    }
    for (int i = 0; listing->is_indented && i < depth; i++) {
        add(listing, "  ");
    }
    add(listing, keyword);
}

static void add_statements(Listing *listing, const Statement *statements, int depth);

static void add_clauses(Listing *listing, const Clause *clauses, int depth)
{
    for (const Clause *clause = clauses; clause != NULL; clause = clause->next) {
        if (clause->keyword == TOKEN_ELSE && clause->body == NULL) {
            continue;
        }
        begin_line(listing, clause->span, depth, token_spelling(clause->keyword));
        add_variable(listing, " ", clause->variable);
        if (clause->keyword != TOKEN_ELSE && clause->keyword != TOKEN_FINALLY) {
            add_codes(listing, " (", clause->test, ")");
        }
        add(listing, "\n");
        add_statements(listing, clause->body, depth + 1);
    }
}

static void add_heading(const Listing *listing, const Statement *statement)
{
    add_variable(listing, " ", statement->variable);
    add_variable(listing, ", ", statement->key);
    if (statement->kind == STATEMENT_FOR_RANGE) {
        add_suffix(listing, " in [", statement->value);
        add_suffix(listing, "..", statement->limit);
        add(listing, "]");
    } else if (statement->kind != STATEMENT_TRY) {
        add_sequence(listing, statement->kind == STATEMENT_FOR_EACH ? " in (" : " (",
                     statement->value, ")");
    }
    add(listing, "\n");
}

static void add_statement(Listing *listing, const Statement *statement, int depth)
{
    static const char *const keywords[] = {
        [STATEMENT_EXPRESSION] = "",  [STATEMENT_RETURN] = "return",
        [STATEMENT_BREAK] = "break",  [STATEMENT_CONTINUE] = "continue",
        [STATEMENT_IF] = "if",        [STATEMENT_WHILE] = "while",
        [STATEMENT_FOR_EACH] = "for", [STATEMENT_FOR_RANGE] = "for",
        [STATEMENT_FORK] = "fork",    [STATEMENT_TRY] = "try"};
    const char *const keyword = keywords[statement->kind];
    if (statement->kind < STATEMENT_IF) {
        /* A final expression that had no semicolon stays so. */
        const bool is_bare = statement->closer.size == 0;
        begin_line(listing, statement->span, depth, is_bare ? "" : keyword);
        add_variable(listing, " ", statement->variable);
        add_suffix(listing, statement->kind == STATEMENT_RETURN && !is_bare ? " " : "",
                   statement->value);
        add(listing, is_bare ? "\n" : ";\n");
        return;
    }
    if (statement->kind != STATEMENT_IF) {
        begin_line(listing, statement->span, depth, keyword);
        add_heading(listing, statement);
        add_statements(listing, statement->body, depth + 1);
    }
    add_clauses(listing, statement->clauses, depth);
    begin_line(listing, statement->closer, depth, "end");
    add(listing, keyword);
    add(listing, "\n");
}

static void add_statements(Listing *listing, const Statement *statements, int depth)
{
    for (const Statement *statement = statements; statement != NULL; statement = statement->next) {
        add_statement(listing, statement, depth);
    }
}

void listing_add(Listing *listing, const Statement *statements)
{
    add_statements(listing, statements, 0);
}
