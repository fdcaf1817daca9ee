#include "database/lambda_syntax.h"

#include "syntax/unset.h"
#include "value/excerpt.h"

typedef struct {
    LineWriter *writer;
    const Tree *tree;
    PredefinedSet saved; /* with a task, which makes them ordinary variables to LambdaMOO */
} Inspection;

static void refuse(const Inspection *inspection, Span span, const char *what)
{
    if (line_writer_is_ok(inspection->writer)) {
        line_writer_fail(inspection->writer,
                         "has %s on line %" PRId64 ", which format 4 cannot hold; format 17 can",
                         what,
                         (int64_t)excerpt_position(inspection->tree->source, span.start).line);
    }
}

static const char *operator_misfit(TokenKind operator_)
{
    return operator_ == TOKEN_BIT_AND || operator_ == TOKEN_BIT_OR || operator_ == TOKEN_BIT_XOR ||
                   operator_ == TOKEN_SHIFT_LEFT || operator_ == TOKEN_SHIFT_RIGHT ||
                   operator_ == TOKEN_TILDE
               ? "a bit operator"
               : NULL;
}

/* Code that assigns `map` or `true` has an ordinary variable of that name in either language. */
static const char *variable_misfit(const Inspection *inspection, const Variable *variable)
{
    return variable->predefined >= PREDEFINED_MAP && variable->predefined != NOT_PREDEFINED &&
                   !variable->is_assigned && (inspection->saved >> variable->predefined & 1) == 0
               ? predefined_name(variable->predefined)
               : NULL;
}

static const char *misfit_of(const Inspection *inspection, const Node *node)
{
    switch (node->kind) {
    case NODE_CONSTANT:
        return node->constant.type == TYPE_FLOAT
                   ? NULL
                   : line_writer_misfit(inspection->writer, node->constant);
    case NODE_WORD:
        return node->has_colon ? "a waif's property" : NULL;
    case NODE_VARIABLE:
        return variable_misfit(inspection, &inspection->tree->variables.items[node->variable]);
    case NODE_FIRST:
        return "^ as an index";
    case NODE_UNARY:
    case NODE_BINARY:
        return operator_misfit(node->operator_);
    case NODE_MAP:
        return "a map";
    default:
        return NULL;
    }
}

static void inspect_nodes(const Inspection *inspection, const Node *node)
{
    for (; node != NULL; node = node->next) {
        const char *const misfit = misfit_of(inspection, node);
        if (misfit != NULL) {
            refuse(inspection, node->span, misfit);
        }
        inspect_nodes(inspection, node->left);
        inspect_nodes(inspection, node->right);
        inspect_nodes(inspection, node->third);
    }
}

static void inspect_statements(const Inspection *inspection, const Statement *statement)
{
    for (; statement != NULL; statement = statement->next) {
        if (statement->kind == STATEMENT_FOR_EACH && statement->key != NO_VARIABLE) {
            refuse(inspection, statement->span, "a loop with two variables");
        }
        inspect_nodes(inspection, statement->value);
        inspect_nodes(inspection, statement->limit);
        inspect_statements(inspection, statement->body);
        for (const Clause *clause = statement->clauses; clause != NULL; clause = clause->next) {
            inspect_nodes(inspection, clause->test);
            inspect_statements(inspection, clause->body);
        }
    }
}

void lambda_syntax_check(LineWriter *writer, const Tree *tree, const List *variables)
{
    Inspection inspection = {writer, tree, 0};
    for (Tcl_Size i = 0; variables != NULL && i < variables->length; i++) {
        const List *const pair = variables->items[i].list;
        Tcl_Obj *const name = list_at(pair, 0).text;
        const Tcl_Size variable =
            names_find(&tree->variable_names, text_bytes(name), text_size(name));
        if (variable != NAME_ABSENT && (pair->length == 1 || list_at(pair, 1).type != TYPE_BOOL)) {
            inspection.saved |= (PredefinedSet)1 << tree->variables.items[variable].predefined;
        }
    }
    inspect_statements(&inspection, tree->statements);
}

bool lambda_syntax_is_toast_variable(Tcl_Obj *name)
{
    const Tcl_Size size = text_size(name);
    for (int variable = PREDEFINED_MAP; variable < PREDEFINED_COUNT; variable++) {
        if (text_is_word(name->bytes, size, predefined_name((Predefined)variable))) {
            return true;
        }
    }
    return false;
}
