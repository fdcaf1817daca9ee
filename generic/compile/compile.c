/* Compiles statements, and whole programs. */
#include "compile/compiler.h"

/* Bounds on a draft whose arrays have just doubled and its copy, with tests compiled twice. */
enum {
    BYTES_PER_TREE_BYTE = 4,
    BYTES_PER_EXIT = 6 * (sizeof(Instruction) + sizeof(Origin))
};

/* A loop, or the body of a `try` that has a `finally`: what an early exit must pass through. */
struct Scope {
    const Statement *statement;
    Register top;        /* temporaries from here on belong to what is inside */
    Label *again, *done; /* of a loop */
    Label *finally;      /* its two temporaries end at `top`: the way back, and a result */
    const Scope *outer;
};

static void compile_statements(Compiler *compiler, const Statement *statements);

/* Statements that may not run, or not to their end. `variable` is assigned before they do. */
static void compile_block(Compiler *compiler, const Statement *statements, Tcl_Size variable)
{
    const Tcl_Size certain = compiler->certainties.count;
    const Tcl_Size line = compiler->line;
    compiler->begins_statement = false;
    learn_assigned(compiler, variable);
    compile_statements(compiler, statements);
    forget_since(compiler, certain);
    compiler->line = line;
}

static void compile_scoped(Compiler *compiler, Scope scope, Tcl_Size variable)
{
    scope.top = compiler->top;
    scope.outer = compiler->scope;
    compiler->scope = &scope;
    compile_block(compiler, scope.statement->body, variable);
    compiler->scope = scope.outer;
}

static void compile_if(Compiler *compiler, const Statement *statement)
{
    Label done = {0};
    Tcl_Size certain = 0;
    for (const Clause *clause = statement->clauses; clause != NULL; clause = clause->next) {
        Label otherwise = {0};
        compiler->line = clause->line;
        if (clause->test != NULL) {
            compiler->begins_statement = true;
            compile_branch(compiler, clause->test, false, &otherwise, 1);
            tick(compiler);
        }
        certain = clause == statement->clauses ? compiler->certainties.count : certain;
        compile_block(compiler, clause->body, NO_VARIABLE);
        if (clause->next != NULL) {
            emit_jump(compiler, clause->span, OP_JUMP, &done, 0, 0, 0);
        }
        emit_label(compiler, &otherwise);
    }
    forget_since(compiler, certain);
    emit_label(compiler, &done);
}

static void branch_on_while(Compiler *compiler, const Statement *loop, bool when, Label *label)
{
    compiler->begins_statement = true;
    if (loop->variable == NO_VARIABLE) {
        compile_branch(compiler, loop->value, when, label, 1);
    } else {
        const Register variable = variable_register(loop->variable);
        compile_into(compiler, loop->value, variable);
        learn_assigned(compiler, loop->variable);
        emit_jump(compiler, loop->span, when ? OP_IF_TRUE : OP_IF_FALSE, label, 1, variable, 0);
    }
    tick(compiler);
}

/* The test is compiled twice, so that a turn takes one jump and not two. */
static void compile_while(Compiler *compiler, const Statement *loop)
{
    Label body = {0};
    Label again = {0};
    Label done = {0};
    branch_on_while(compiler, loop, false, &done);
    emit_label(compiler, &body);
    compile_scoped(compiler, (Scope){.statement = loop, .again = &again, .done = &done},
                   NO_VARIABLE);
    emit_label(compiler, &again);
    branch_on_while(compiler, loop, true, &body);
    emit_label(compiler, &done);
}

static void compile_for(Compiler *compiler, const Statement *loop)
{
    const bool is_range = loop->kind == STATEMENT_FOR_RANGE;
    const Register state = emit_temporaries(compiler, 2);
    const Register variable = variable_register(loop->variable);
    Label body = {0};
    Label again = {0};
    Label done = {0};
    compile_into(compiler, loop->value, state);
    if (is_range) {
        compile_into(compiler, loop->limit, state + REGISTER_SIZE);
    }
    tick(compiler);
    emit_jump(compiler, loop->span, is_range ? OP_RANGE_BEGIN : OP_EACH_BEGIN, &done, 0, state,
              variable);
    if (!is_range) {
        emit_jump(compiler, loop->span, OP_JUMP, &again, -1, 0, 0);
    }
    emit_label(compiler, &body);
    const Tcl_Size certain = compiler->certainties.count;
    if (loop->key != NO_VARIABLE) {
        emit(compiler, loop->span, OP_EACH_KEY, variable_register(loop->key), state, 0);
        learn_assigned(compiler, loop->key);
    }
    compile_scoped(compiler, (Scope){.statement = loop, .again = &again, .done = &done},
                   loop->variable);
    forget_since(compiler, certain);
    emit_label(compiler, &again);
    tick(compiler);
    emit_jump(compiler, loop->span, is_range ? OP_RANGE_NEXT : OP_EACH_NEXT, &body, 0, state,
              variable);
    emit_label(compiler, &done);
    emit_clear(compiler, loop->span, state);
}

static void call_finally(Compiler *compiler, Span span, const Scope *scope)
{
    emit_clear(compiler, span, scope->top);
    emit_jump(compiler, span, OP_CALL_FINALLY, scope->finally, 0, scope->top - 2 * REGISTER_SIZE,
              0);
}

static void compile_exit(Compiler *compiler, const Statement *statement)
{
    tick(compiler);
    for (const Scope *scope = compiler->scope; scope != NULL; scope = scope->outer) {
        if (scope->statement == statement->loop) {
            emit_clear(compiler, statement->span, scope->top);
            emit_jump(compiler, statement->span, OP_JUMP,
                      statement->kind == STATEMENT_BREAK ? scope->done : scope->again, 0, 0, 0);
            return;
        }
        if (scope->finally != NULL) {
            call_finally(compiler, statement->span, scope);
        }
    }
}

static void compile_return(Compiler *compiler, Span span, const Node *value);

/* Each arm of `return a ? b | c` returns for itself. */
static void return_either(Compiler *compiler, Span span, const Node *conditional)
{
    const Register top = compiler->top;
    Label otherwise = {0};
    compile_branch(compiler, conditional->left, false, &otherwise, 1);
    tick(compiler);
    const Tcl_Size certain = compiler->certainties.count;
    compile_return(compiler, span, conditional->right);
    forget_since(compiler, certain);
    compiler->top = top;
    emit_label(compiler, &otherwise);
    compile_return(compiler, span, conditional->third);
    forget_since(compiler, certain);
}

static void compile_return(Compiler *compiler, Span span, const Node *value)
{
    if (value != NULL && value->kind == NODE_CONDITIONAL && compiler->scope == NULL) {
        return_either(compiler, span, value);
        return;
    }
    const Node zero = {.kind = NODE_CONSTANT, .span = span, .constant = value_int(0)};
    Register result = compile_operand(compiler, value == NULL ? &zero : value, 0);
    for (const Scope *scope = compiler->scope; scope != NULL; scope = scope->outer) {
        if (scope->finally != NULL) {
            emit_transfer(compiler, span, scope->top - REGISTER_SIZE, result);
            result = scope->top - REGISTER_SIZE;
            call_finally(compiler, span, scope);
        }
    }
    emit(compiler, span, OP_RETURN, 0, result, 0);
}

static Handler begin_handler(const Compiler *compiler, HandlerKind kind)
{
    return (Handler){.kind = kind,
                     .first = emit_here(compiler).index,
                     .codes = VALUE_NONE,
                     .codes_register = NO_REGISTER,
                     .first_dead = compiler->top};
}

static void compile_finally(Compiler *compiler, const Statement *statement)
{
    const Register way_back = emit_temporaries(compiler, 2);
    Label finally = {0};
    Label done = {0};
    Handler handler = begin_handler(compiler, HANDLER_FINALLY);
    tick(compiler);
    compile_scoped(compiler, (Scope){.statement = statement, .finally = &finally}, NO_VARIABLE);
    handler.end = emit_here(compiler).index;
    emit_jump(compiler, statement->span, OP_CALL_FINALLY, &finally, 0, way_back, 0);
    emit_jump(compiler, statement->span, OP_JUMP, &done, 0, 0, 0);
    emit_label(compiler, &finally);
    handler.result = handler.first_dead = way_back;
    handler.landing = finally.landing;
    PROGRAM_PUSH(compiler, handlers, handler);
    compile_block(compiler, statement->clauses->body, NO_VARIABLE);
    emit(compiler, statement->span, OP_END_FINALLY, 0, way_back, 0);
    emit_label(compiler, &done);
}

static void compile_except(Compiler *compiler, const Statement *statement)
{
    const Register top = compiler->top;
    ARRAY(Handler) handlers = {0};
    for (const Clause *clause = statement->clauses; clause != NULL; clause = clause->next) {
        Handler handler = {.kind =
                               clause->variable == NO_VARIABLE ? HANDLER_IGNORE : HANDLER_DETAILS,
                           .result = variable_register(clause->variable),
                           .first_dead = top};
        compiler->line = clause->line;
        compile_codes(compiler, clause->span, clause->test, &handler);
        ARRAY_PUSH(handlers, handler);
    }
    tick(compiler);
    const Tcl_Size first = emit_here(compiler).index;
    compile_block(compiler, statement->body, NO_VARIABLE);
    const Tcl_Size end = emit_here(compiler).index;
    emit_clear(compiler, statement->span, top);
    compiler->top = top;
    Label done = {0};
    Tcl_Size i = 0;
    for (const Clause *clause = statement->clauses; clause != NULL; clause = clause->next, i++) {
        emit_jump(compiler, clause->span, OP_JUMP, &done, 0, 0, 0);
        handlers.items[i].first = first;
        handlers.items[i].end = end;
        handlers.items[i].landing = emit_here(compiler);
        PROGRAM_PUSH(compiler, handlers, handlers.items[i]);
        compiler->mark += clause->variable != NO_VARIABLE;
        compile_block(compiler, clause->body, clause->variable);
    }
    emit_label(compiler, &done);
    free(handlers.items);
}

static void compile_fork(Compiler *compiler, const Statement *statement)
{
    Program *const program = compiler->program;
    const Scope *const outer = compiler->scope;
    const Fork fork = {statement->variable == NO_VARIABLE ? NO_REGISTER
                                                          : variable_register(statement->variable),
                       statement->line};
    Label done = {0};
    const Register delay = compile_operand(compiler, statement->value, 0);
    tick(compiler);
    emit_jump(compiler, statement->span, OP_FORK, &done, 0, delay, (int32_t)program->forks.count);
    PROGRAM_PUSH(compiler, forks, fork);
    learn_unless_failed(compiler, statement->variable);
    Handler barrier = begin_handler(compiler, HANDLER_FORK);
    compiler->scope = NULL;
    compile_block(compiler, statement->body, NO_VARIABLE);
    compile_return(compiler, statement->closer, NULL);
    compiler->scope = outer;
    barrier.end = emit_here(compiler).index;
    PROGRAM_PUSH(compiler, handlers, barrier);
    emit_label(compiler, &done);
}

static void compile_statement(Compiler *compiler, const Statement *statement)
{
    switch (statement->kind) {
    case STATEMENT_EXPRESSION:
        compile_effect(compiler, statement->value);
        break;
    case STATEMENT_RETURN:
        compile_return(compiler, statement->span, statement->value);
        break;
    case STATEMENT_BREAK:
    case STATEMENT_CONTINUE:
        compile_exit(compiler, statement);
        break;
    case STATEMENT_IF:
        compile_if(compiler, statement);
        break;
    case STATEMENT_WHILE:
        compile_while(compiler, statement);
        break;
    case STATEMENT_FOR_EACH:
    case STATEMENT_FOR_RANGE:
        compile_for(compiler, statement);
        break;
    case STATEMENT_FORK:
        compile_fork(compiler, statement);
        break;
    case STATEMENT_TRY:
        (statement->clauses->keyword == TOKEN_FINALLY ? compile_finally
                                                      : compile_except)(compiler, statement);
        break;
    }
}

static void compile_statements(Compiler *compiler, const Statement *statements)
{
    const Register top = compiler->top;
    for (const Statement *statement = statements; statement != NULL; statement = statement->next) {
        compiler->line = statement->line;
        compiler->begins_statement = statement->kind != STATEMENT_TRY;
        compile_statement(compiler, statement);
        compiler->begins_statement = false;
        compiler->top = top;
    }
}

static void declare_variables(Compiler *compiler)
{
    const Tree *const tree = compiler->tree;
    Program *const program = compiler->program;
    program->variable_names = tree->variable_names;
    compiler->is_certain =
        arena_take(&compiler->arena, (size_t)tree->variables.count * sizeof(bool));
    for (int i = 0; i < PREDEFINED_COUNT; i++) {
        program->predefined[i] = NO_REGISTER;
    }
    for (Tcl_Size i = 0; i < tree->variables.count; i++) {
        const Variable variable = tree->variables.items[i];
        PROGRAM_PUSH(compiler, variables, variable);
        compiler->is_certain[i] = variable.predefined != NOT_PREDEFINED;
        if (variable.predefined != NOT_PREDEFINED) {
            const Preset preset = {variable.predefined, variable_register(i)};
            PROGRAM_PUSH(compiler, presets, preset);
            program->predefined[variable.predefined] = preset.target;
        }
    }
    compiler->top = variable_register(tree->variables.count);
    program->first_temporary = program->register_bytes = compiler->top;
}

static Tcl_Size count_parameters(const Program *program)
{
    const Instruction *const first = program->code.items;
    if (instruction_opcode(first) != OP_SCATTER ||
        first->b != program->predefined[PREDEFINED_ARGS]) {
        return -1;
    }
    const Scatter *const scatter = &program->scatters.items[0];
    for (Tcl_Size i = 0; i < scatter->count; i++) {
        if (scatter->targets[i].kind != TARGET_REQUIRED ||
            scatter->targets[i].variable != variable_register(i) ||
            program->variables.items[i].predefined != NOT_PREDEFINED) {
            return -1;
        }
    }
    return scatter->count;
}

Program *compile_tree(const Tree *tree, Value source, bool raises_errors)
{
    if (!tree_has_room(tree,
                       tree->bytes * BYTES_PER_TREE_BYTE + (size_t)tree->exits * BYTES_PER_EXIT)) {
        return NULL;
    }
    ArenaWord buffer[1024];
    Program draft = {.raises_errors = raises_errors, .source = source};
    Compiler compiler = {
        .tree = tree, .program = &draft, .arena = arena_in(buffer, sizeof buffer), .line = 1};
    draft.host_functions.arena = &compiler.arena;
    declare_variables(&compiler);
    compile_statements(&compiler, tree->statements);
    compile_return(&compiler, (Span){0, 0}, NULL);
    draft.parameters = count_parameters(&draft);
    Program *const program = program_from_draft(&draft);
    arena_free(&compiler.arena);
    return program;
}
