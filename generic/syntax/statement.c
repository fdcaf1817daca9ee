/* Parses statements, and finds the way again after an error. */
#include "syntax/parser.h"

#include "syntax/server_limits.h"

enum {
    MOST_EXITS = 1000000
};

struct LoopScope {
    const Statement *loop;
    const LoopScope *outer;
};

static Statement *parse_statements(Parser *parser);

static Tcl_Size parse_assigned_variable(Parser *parser)
{
    const Tcl_Size variable = tree_variable(parser->tree, parser_expect(parser, TOKEN_NAME));
    parser->tree->variables.items[variable].is_assigned = true;
    parser->tree->variables.items[variable].is_set = true;
    return variable;
}

static Tcl_Size parse_optional_variable(Parser *parser)
{
    return parser_peek(parser) == TOKEN_NAME ? parse_assigned_variable(parser) : NO_VARIABLE;
}

static Node *parse_condition(Parser *parser)
{
    parser_expect(parser, TOKEN_OPEN_PAREN);
    Node *const condition = parse_expression(parser);
    parser_expect(parser, TOKEN_CLOSE_PAREN);
    return condition;
}

static Statement *parse_block(Parser *parser)
{
    parser_check_depth(parser, ++parser->depth);
    Statement *const body = parse_statements(parser);
    parser->depth--;
    return body;
}

static void parse_closer(Parser *parser, Statement *statement, TokenKind closer)
{
    statement->closer = parser_expect(parser, closer);
    parser->line++;
}

static void parse_body(Parser *parser, Statement *statement, const LoopScope *loops,
                       TokenKind closer)
{
    const LoopScope *const outer = parser->loops;
    parser->loops = loops;
    statement->body = parse_block(parser);
    parser->loops = outer;
    parse_closer(parser, statement, closer);
}

static void parse_loop_body(Parser *parser, Statement *loop, TokenKind closer)
{
    const LoopScope scope = {loop, parser->loops};
    parse_body(parser, loop, &scope, closer);
}

/* The keyword has just been read. */
static Clause *parse_clause(Parser *parser, TokenKind keyword)
{
    Clause *const clause = parser_allocate(parser, sizeof *clause);
    *clause = (Clause){.keyword = keyword, .span = parser->previous, .variable = NO_VARIABLE};
    clause->line = keyword == TOKEN_IF ? parser->line : ++parser->line;
    if (keyword == TOKEN_IF || keyword == TOKEN_ELSEIF) {
        clause->test = parse_condition(parser);
    } else if (keyword == TOKEN_EXCEPT) {
        clause->variable = parse_optional_variable(parser);
        parser_expect(parser, TOKEN_OPEN_PAREN);
        clause->test = parse_codes(parser);
        parser_expect(parser, TOKEN_CLOSE_PAREN);
    }
    clause->body = parse_block(parser);
    return clause;
}

static void parse_if(Parser *parser, Statement *statement)
{
    Clause *last = statement->clauses = parse_clause(parser, TOKEN_IF);
    while (parser_accept(parser, TOKEN_ELSEIF)) {
        last = last->next = parse_clause(parser, TOKEN_ELSEIF);
    }
    if (parser_accept(parser, TOKEN_ELSE)) {
        last->next = parse_clause(parser, TOKEN_ELSE);
        /* The server does not list an empty `else`. */
        parser->line -= last->next->body == NULL;
    }
    parse_closer(parser, statement, TOKEN_ENDIF);
}

static void parse_for(Parser *parser, Statement *statement)
{
    statement->variable = parse_assigned_variable(parser);
    if (parser_accept(parser, TOKEN_COMMA)) {
        statement->key = parse_assigned_variable(parser);
    }
    parser_expect(parser, TOKEN_IN);
    if (statement->key == NO_VARIABLE && parser_accept(parser, TOKEN_OPEN_BRACKET)) {
        statement->kind = STATEMENT_FOR_RANGE;
        statement->value = parse_expression(parser);
        parser_expect(parser, TOKEN_TO);
        statement->limit = parse_expression(parser);
        parser_expect(parser, TOKEN_CLOSE_BRACKET);
    } else {
        statement->kind = STATEMENT_FOR_EACH;
        statement->value = parse_condition(parser);
    }
    parse_loop_body(parser, statement, TOKEN_ENDFOR);
}

static void complain_of_excepts(Parser *parser, Span span)
{
    if (parser->options->obeys_servers) {
        parser_complain(parser, span, "expected at most 255 \"except\" clauses, as the servers do",
                        "Too many EXCEPT clauses (max. 255)");
    }
}

static Clause *parse_excepts(Parser *parser)
{
    Clause *const first = parse_clause(parser, TOKEN_EXCEPT);
    Clause *last = first;
    Tcl_Size count = 1;
    for (; parser_accept(parser, TOKEN_EXCEPT); count++) {
        if (last->test == NULL) {
            parser_complain(parser, parser->previous,
                            "expected no \"except\" after one that catches ANY",
                            "Unreachable EXCEPT clause");
        } else if (count > SERVER_MOST_EXCEPTS) {
            complain_of_excepts(parser, parser->previous);
        }
        last = last->next = parse_clause(parser, TOKEN_EXCEPT);
    }
    /* The servers let one too many through, and then crash when they list or save it. */
    if (count == SERVER_MOST_EXCEPTS + 1) {
        complain_of_excepts(parser, last->span);
    }
    return first;
}

static void parse_try(Parser *parser, Statement *statement)
{
    parser->try_depth++;
    statement->body = parse_block(parser);
    parser->try_depth--;
    if (parser_accept(parser, TOKEN_FINALLY)) {
        statement->clauses = parse_clause(parser, TOKEN_FINALLY);
    } else if (parser_accept(parser, TOKEN_EXCEPT)) {
        statement->clauses = parse_excepts(parser);
    } else {
        parser_expected(parser, "\"except\" or \"finally\"");
    }
    parse_closer(parser, statement, TOKEN_ENDTRY);
}

static void parse_exit(Parser *parser, Statement *statement)
{
    const LoopScope *scope = parser->loops;
    if (parser_accept(parser, TOKEN_NAME)) {
        statement->variable = tree_variable(parser->tree, parser->previous);
        while (scope != NULL && scope->loop->variable != statement->variable &&
               scope->loop->key != statement->variable) {
            scope = scope->outer;
        }
        if (scope == NULL) {
            parser_complain(parser, parser->previous,
                            "expected the name of an enclosing loop but found \"%s\"",
                            statement->kind == STATEMENT_BREAK
                                ? "Invalid loop name in `break' statement: %s"
                                : "Invalid loop name in `continue' statement: %s");
        }
    } else if (scope == NULL) {
        parser_complain(parser, statement->span, "expected \"%s\" only inside a loop",
                        statement->kind == STATEMENT_BREAK
                            ? "No enclosing loop for `break' statement"
                            : "No enclosing loop for `continue' statement");
    }
    statement->loop = scope == NULL ? NULL : scope->loop;
    statement->closer = parser_expect(parser, TOKEN_SEMICOLON);
}

static void parse_simple(Parser *parser, Statement *statement)
{
    const bool returns = parser_accept(parser, TOKEN_RETURN);
    statement->kind = returns ? STATEMENT_RETURN : STATEMENT_EXPRESSION;
    if (!returns || parser_peek(parser) != TOKEN_SEMICOLON) {
        statement->value = parse_expression(parser);
    }
    if (!returns && parser->token.kind == TOKEN_END && parser->depth == 0 &&
        parser->options->allows_final_expression) {
        statement->kind = STATEMENT_RETURN;
        statement->closer = parser->token.span;
    } else {
        statement->closer = parser_expect(parser, TOKEN_SEMICOLON);
    }
}

static Statement *parse_statement(Parser *parser)
{
    Statement *const statement = parser_allocate(parser, sizeof *statement);
    *statement = (Statement){.span = parser->token.span,
                             .line = ++parser->line,
                             .variable = NO_VARIABLE,
                             .key = NO_VARIABLE};
    const TokenKind kind = parser_peek(parser);
    if (parser_accept(parser, TOKEN_IF)) {
        statement->kind = STATEMENT_IF;
        parse_if(parser, statement);
    } else if (parser_accept(parser, TOKEN_FOR)) {
        parse_for(parser, statement);
    } else if (parser_accept(parser, TOKEN_WHILE) || parser_accept(parser, TOKEN_FORK)) {
        statement->kind = kind == TOKEN_WHILE ? STATEMENT_WHILE : STATEMENT_FORK;
        statement->variable = parse_optional_variable(parser);
        statement->value = parse_condition(parser);
        if (kind == TOKEN_WHILE) {
            parse_loop_body(parser, statement, TOKEN_ENDWHILE);
        } else {
            parse_body(parser, statement, NULL, TOKEN_ENDFORK);
        }
    } else if (parser_accept(parser, TOKEN_TRY)) {
        statement->kind = STATEMENT_TRY;
        parse_try(parser, statement);
    } else if (parser_accept(parser, TOKEN_BREAK) || parser_accept(parser, TOKEN_CONTINUE)) {
        statement->kind = kind == TOKEN_BREAK ? STATEMENT_BREAK : STATEMENT_CONTINUE;
        parse_exit(parser, statement);
    } else {
        parse_simple(parser, statement);
    }
    parser->tree->exits += kind == TOKEN_RETURN || kind == TOKEN_BREAK || kind == TOKEN_CONTINUE
                               ? parser->try_depth
                               : 0;
    if (parser->tree->exits > MOST_EXITS && !parser->is_lost) {
        parser_give_up(parser, LIMIT_NESTING, "code may have at most %d ways out of a \"try\"",
                       MOST_EXITS);
    }
    return statement;
}

/* A heading has no semicolon, but mostly ends its line with a bracket, before a name or a `$`. */
static bool has_passed_heading(const Parser *parser, TokenKind passed)
{
    const Tcl_Size end = parser->previous.start + parser->previous.size;
    return (passed == TOKEN_CLOSE_PAREN || passed == TOKEN_CLOSE_BRACKET) &&
           (parser->token.kind == TOKEN_NAME || parser->token.kind == TOKEN_DOLLAR) &&
           memchr(parser->tree->source + end, '\n', (size_t)(parser->token.span.start - end)) !=
               NULL;
}

/* Skips to where a statement may begin. At the end there is nothing more to learn. */
static void recover(Parser *parser)
{
    while (parser->is_lost && !parser->has_given_up && parser->token.kind != TOKEN_END) {
        const TokenKind kind = parser->token.kind;
        if (token_is_keyword(kind) && kind != TOKEN_IN && kind != TOKEN_ANY) {
            parser->is_lost = false;
        } else {
            parser->is_lost = kind != TOKEN_SEMICOLON && parser->token.problem != SCAN_OPEN_STRING;
            parser_advance(parser);
            parser->is_lost = parser->is_lost && !has_passed_heading(parser, kind);
        }
    }
}

static Statement *parse_statements(Parser *parser)
{
    Statement *first = NULL;
    Statement **link = &first;
    for (recover(parser); !token_ends_block(parser_peek(parser)); recover(parser)) {
        if (!parser_accept(parser, TOKEN_SEMICOLON)) {
            *link = parse_statement(parser);
            link = &(*link)->next;
        }
    }
    return first;
}

static bool has_error_at(const Tree *tree, Span span)
{
    return tree->errors.count > 0 &&
           tree->errors.items[tree->errors.count - 1].span.start == span.start;
}

void parse_program(Tree *tree, const char *source, const ParseOptions *options)
{
    tree_init(tree, source, options->functions,
              options->predates_floats ? PREDEFINED_INT
              : options->predates_maps ? PREDEFINED_MAP
                                       : PREDEFINED_COUNT);
    tree->meter = options->meter;
    Parser parser = {.tree = tree,
                     .options = options,
                     .is_long = tree->source_size > SOURCE_LIMIT,
                     .line = options->lines_before};
    parser_advance(&parser);
    if (parser.is_long && !options->is_stored) {
        parser_give_up(&parser, LIMIT_MEMORY, "code may be at most %d bytes long", SOURCE_LIMIT);
    }
    parser_probe(&parser);
    tree->statements = parse_statements(&parser);
    while (parser_peek(&parser) != TOKEN_END) {
        if (!has_error_at(tree, parser.token.span)) {
            parser_expected(&parser, "a statement");
        }
        const TokenKind stray = parser.token.kind;
        parser_advance(&parser);
        parser.is_lost = parser.has_given_up || stray == TOKEN_ELSEIF || stray == TOKEN_EXCEPT;
        parse_statements(&parser);
    }
    if (options->obeys_servers && tree->errors.count == 0) {
        server_limits_check_stack(tree);
        server_limits_check_operands(tree);
    }
}
