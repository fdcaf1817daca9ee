#include "syntax/check.h"

#include "value/text.h"

typedef struct {
    const Tree *tree;
    const Names *host_functions;
    bool *is_reported; /* by variable */
    Warnings warnings;
} Checker;

static void warn(Checker *checker, Span span, Tcl_Obj *message)
{
    const Warning warning = {span, text_from_obj(message)};
    if (checker->warnings.count < MOST_WARNINGS) {
        ARRAY_PUSH(checker->warnings, warning);
    } else {
        value_release(warning.message);
    }
}

static void check_variable(Checker *checker, const Node *node)
{
    const Variable *const variable = &checker->tree->variables.items[node->variable];
    if (!variable->is_set && variable->predefined == NOT_PREDEFINED &&
        !checker->is_reported[node->variable]) {
        checker->is_reported[node->variable] = true;
        warn(checker, node->span,
             Tcl_ObjPrintf("the variable \"%s\" is read but never set",
                           checker->tree->variable_names.entries.items[node->variable].spelling));
    }
}

static void check_call(Checker *checker, const Node *call)
{
    const char *const name = checker->tree->source + call->span.start;
    if (call->function == NAME_ABSENT ||
        (checker->host_functions != NULL &&
         names_find(checker->host_functions, name, call->span.size) != NAME_ABSENT)) {
        return;
    }
    const Signature *const signature = checker->tree->functions->signatures.items[call->function];
    int count = 0;
    bool has_splice = false;
    for (const Node *argument = call->left; argument != NULL; argument = argument->next) {
        has_splice = has_splice || argument->kind == NODE_SPLICE;
        count += argument->kind != NODE_SPLICE;
    }
    const bool is_too_few = count < signature->least && !has_splice;
    if (is_too_few || (signature->most != ANY_NUMBER && count > signature->most)) {
        const int bound = is_too_few ? signature->least : signature->most;
        warn(checker, call->span,
             Tcl_ObjPrintf("%s() takes %s%d argument%s, not %d", signature->name,
                           signature->least == signature->most ? ""
                           : is_too_few                        ? "at least "
                                                               : "at most ",
                           bound, bound == 1 ? "" : "s", count));
    }
}

/* `` `x ! E_VARNF' `` is how code asks whether a variable has been given to it. */
static bool asks_if_set(const Node *node)
{
    return node->kind == NODE_CATCH && node->left->kind == NODE_VARIABLE;
}

static void check_nodes(Checker *checker, const Node *sequence)
{
    for (const Node *node = sequence; node != NULL; node = node->next) {
        if (node->kind == NODE_VARIABLE) {
            check_variable(checker, node);
        } else if (node->kind == NODE_CALL) {
            check_call(checker, node);
        }
        check_nodes(checker, asks_if_set(node) ? NULL : node->left);
        check_nodes(checker, node->right);
        check_nodes(checker, node->third);
    }
}

static bool is_fixed(const Node *node)
{
    return node == NULL || node_is_constant(node) ||
           (node->kind == NODE_BINARY && is_fixed(node->left) && is_fixed(node->right));
}

/* A string is how MOO programmers write a comment, and cores end verbs with a `return` to be safe.
 */
static bool is_harmless(const Statement *statement)
{
    return statement->kind == STATEMENT_EXPRESSION
               ? statement->value->kind == NODE_STRING
               : statement->kind == STATEMENT_RETURN && is_fixed(statement->value);
}

static bool check_statements(Checker *checker, const Statement *statements);

/* Whether control can pass on to the next statement. */
static bool check_statement(Checker *checker, const Statement *statement)
{
    check_nodes(checker, statement->value);
    check_nodes(checker, statement->limit);
    const bool body_ends = check_statements(checker, statement->body);
    bool any_clause_ends = false;
    TokenKind last = TOKEN_END;
    for (const Clause *clause = statement->clauses; clause != NULL; clause = clause->next) {
        check_nodes(checker, clause->test);
        any_clause_ends = check_statements(checker, clause->body) || any_clause_ends;
        last = clause->keyword;
    }
    switch (statement->kind) {
    case STATEMENT_RETURN:
    case STATEMENT_BREAK:
    case STATEMENT_CONTINUE:
        return false;
    case STATEMENT_IF:
        return any_clause_ends || last != TOKEN_ELSE;
    case STATEMENT_TRY:
        return last == TOKEN_FINALLY ? body_ends && any_clause_ends : body_ends || any_clause_ends;
    default:
        return true;
    }
}

static bool check_statements(Checker *checker, const Statement *statements)
{
    bool is_reachable = true;
    bool has_warned = false;
    for (const Statement *statement = statements; statement != NULL; statement = statement->next) {
        if (!is_reachable && !has_warned && !is_harmless(statement)) {
            warn(checker, statement->span, Tcl_NewStringObj("this code is unreachable", -1));
            has_warned = true;
        }
        is_reachable = check_statement(checker, statement) && is_reachable;
    }
    return is_reachable;
}

Warnings check_tree(const Tree *tree, const ParseOptions *options)
{
    Checker checker = {tree,
                       options->host_functions,
                       memory_new((size_t)tree->variables.count * sizeof(bool)),
                       {0}};
    check_statements(&checker, tree->statements);
    free(checker.is_reported);
    return checker.warnings;
}
