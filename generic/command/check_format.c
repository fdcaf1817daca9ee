#include "command/check_format.h"

#include "command/package.h"
#include "command/script.h"
#include "inspect/nearest.h"
#include "inspect/world_check.h"
#include "syntax/format.h"
#include "value/excerpt.h"
#include "value/fields.h"

/* A list of three, two numbers, and a place in a list that may be about to double. */
enum {
    BYTES_PER_TOKEN = 6 * sizeof(Tcl_Obj)
};

static void add_finding(Tcl_Obj *findings, const char *source, Span span, const char *severity,
                        Value message)
{
    const Position position = excerpt_position(source, span.start);
    Tcl_Obj *const finding = Tcl_NewDictObj();
    field_put(finding, "line", Tcl_NewWideIntObj(position.line));
    field_put(finding, "column", Tcl_NewWideIntObj(position.column));
    field_put(
        finding, "length",
        Tcl_NewWideIntObj(span.size == 0 ? 1 : Tcl_NumUtfChars(source + span.start, span.size)));
    field_put(finding, "severity", Tcl_NewStringObj(severity, -1));
    field_put(finding, "message", message.text);
    Tcl_ListObjAppendElement(NULL, findings, finding);
}

/* The error, and if it is about an unknown function, the nearest name. */
static Value with_suggestion(const Tree *tree, const ParseOptions *options, const Diagnostic *error)
{
    static const char unknown[] = "unknown built-in function";
    Tcl_Obj *const message = Tcl_NewStringObj(text_bytes(error->message.text), -1);
    if (strncmp(text_bytes(message), unknown, sizeof unknown - 1) == 0) {
        const Value name = text_from_bytes(tree->source + error->span.start, error->span.size);
        nearest_suggest(message, "",
                        nearest_function(options->functions, options->host_functions, name.text));
        value_release(name);
    }
    return text_from_obj(message);
}

static int check(Machine *machine, bool is_verb, const Surroundings *around, Tcl_Obj *code)
{
    Tcl_Interp *const interp = machine->runtime->interp;
    ParseOptions options = script_options(machine, is_verb);
    options.obeys_servers = true;
    Tree tree;
    parse_program(&tree, text_bytes(code), &options);
    if (tree.is_starved) {
        tree_free(&tree);
        return script_out_of_memory(interp);
    }
    Tcl_Obj *const findings = Tcl_NewObj();
    for (Tcl_Size i = 0; i < tree.errors.count; i++) {
        const Value message = with_suggestion(&tree, &options, &tree.errors.items[i]);
        add_finding(findings, tree.source, tree.errors.items[i].span, "error", message);
        value_release(message);
    }
    const Warnings warnings =
        tree.errors.count == 0 ? world_check(&tree, &options, around) : (Warnings){0};
    for (Tcl_Size i = 0; i < warnings.count; i++) {
        add_finding(findings, tree.source, warnings.items[i].span, "warning",
                    warnings.items[i].message);
        value_release(warnings.items[i].message);
    }
    free(warnings.items);
    tree_free(&tree);
    Tcl_SetObjResult(interp, findings);
    return TCL_OK;
}

int check_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    static const char *const names[] = {"-debug", "-names", "-script", "-expect", NULL};
    enum {
        OPTION_DEBUG,
        OPTION_NAMES,
        OPTION_SCRIPT,
        OPTION_EXPECT
    };
    Tcl_Interp *const interp = machine->runtime->interp;
    if (objc <= skip || (objc - skip) % 2 == 0) {
        Tcl_WrongNumArgs(interp, skip, objv, "?-option value ...? code");
        return TCL_ERROR;
    }
    int flags[] = {[OPTION_DEBUG] = 1, [OPTION_NAMES] = 1, [OPTION_SCRIPT] = 0};
    Tcl_Obj *expected = NULL;
    for (Tcl_Size i = skip; i < objc - 1; i += 2) {
        int option = 0;
        Tcl_Size count = 0;
        if (Tcl_GetIndexFromObj(interp, objv[i], names, "option", 0, &option) != TCL_OK ||
            (option == OPTION_EXPECT
                 ? Tcl_ListObjLength(interp, objv[i + 1], &count)
                 : Tcl_GetBooleanFromObj(interp, objv[i + 1], &flags[option])) != TCL_OK) {
            return TCL_ERROR;
        }
        expected = option == OPTION_EXPECT ? objv[i + 1] : expected;
    }
    const Surroundings around = {flags[OPTION_NAMES] ? machine->world : NULL, expected,
                                 !flags[OPTION_DEBUG]};
    return check(machine, !flags[OPTION_SCRIPT], &around, objv[objc - 1]);
}

int check_command(void *package, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    if (objc != 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "code");
        return TCL_ERROR;
    }
    return check(package_default_machine(package), false, &(Surroundings){0}, objv[1]);
}

int format_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    const Runtime *const runtime = ((Package *)data)->runtime;
    static const char *const flags[] = {"-keep", NULL};
    if (objc != 2 && objc != 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "?-keep? code");
        return TCL_ERROR;
    }
    const bool keeps = objc == 3;
    int flag = 0;
    if (keeps && Tcl_GetIndexFromObj(interp, objv[1], flags, "option", 0, &flag) != TCL_OK) {
        return TCL_ERROR;
    }
    /* In code for LambdaMOO, `map` is the author's own variable and is not to become MAP. */
    const ParseOptions options = {.functions = &runtime->functions,
                                  .allows_any_function = true,
                                  .allows_final_expression = true,
                                  .predates_maps = keeps};
    Tree tree;
    int status = script_parse(interp, objv[objc - 1], &options, &tree);
    if (status == TCL_OK) {
        Meter meter;
        meter_init(&meter, &runtime->commons);
        const Value text =
            format_tree(&meter, &tree, keeps ? FORMAT_KEEPING_LAYOUT : FORMAT_AS_LISTED);
        if (value_failed(text)) {
            status = fault_to_interp(&meter, interp);
        } else {
            Tcl_SetObjResult(interp, text.text);
        }
        value_release(text);
    }
    tree_free(&tree);
    return status;
}

typedef enum {
    KIND_KEYWORD,
    KIND_OPERATOR,
    KIND_NAME,
    KIND_FUNCTION,
    KIND_NUMBER,
    KIND_OBJECT,
    KIND_ERROR,
    KIND_STRING,
    KIND_COMMENT,
    KIND_INVALID,
    KIND_COUNT
} Kind;

static Kind kind_of(const char *source, const Token *token, TokenKind previous)
{
    const char first = source[token->span.start];
    switch (token->kind) {
    case TOKEN_NAME: {
        const bool is_member = previous == TOKEN_COLON || previous == TOKEN_DOLLAR ||
                               previous == TOKEN_DOT || previous == TOKEN_WHILE ||
                               previous == TOKEN_FORK || previous == TOKEN_EXCEPT;
        return !is_member && lexer_next(source, token->span.start + token->span.size).kind ==
                                 TOKEN_OPEN_PAREN
                   ? KIND_FUNCTION
                   : KIND_NAME;
    }
    case TOKEN_CONSTANT:
        return first == '#'                       ? KIND_OBJECT
               : token->constant.type == TYPE_ERR ? KIND_ERROR
                                                  : KIND_NUMBER;
    case TOKEN_STRING:
    case TOKEN_COMMENT:
    case TOKEN_INVALID:
        /* One that is not closed yet is being typed, and should look as it will. */
        return first == '"' ? KIND_STRING : first == '/' ? KIND_COMMENT : KIND_INVALID;
    default:
        return token_is_keyword(token->kind) ? KIND_KEYWORD : KIND_OPERATOR;
    }
}

int tokens_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    static const char *const names[] = {"keyword", "operator", "name",   "function", "number",
                                        "object",  "error",    "string", "comment",  "invalid"};
    if (objc != 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "code");
        return TCL_ERROR;
    }
    const char *const source = text_bytes(objv[1]);
    Tcl_Obj *const tokens = Tcl_NewObj();
    Tcl_Obj *kinds[KIND_COUNT] = {NULL};
    Tcl_Size offset = 0;
    Tcl_Size index = 0;
    TokenKind previous = TOKEN_END;
    Meter meter;
    meter_init(&meter, &((Package *)data)->runtime->commons);
    /* Source that is too long to compile is not cut up without end. */
    for (Token token = lexer_next(source, 0); token.kind != TOKEN_END && offset <= SOURCE_LIMIT;
         token = lexer_next(source, offset)) {
        if (!meter_charge(&meter, BYTES_PER_TOKEN)) {
            Tcl_IncrRefCount(tokens);
            Tcl_DecrRefCount(tokens);
            return fault_to_interp(&meter, interp);
        }
        const Kind kind = kind_of(source, &token, previous);
        const Tcl_Size first = index + token.span.start - offset;
        index = first + Tcl_NumUtfChars(source + token.span.start, token.span.size);
        offset = token.span.start + token.span.size;
        previous = token.kind;
        kinds[kind] = kinds[kind] != NULL ? kinds[kind] : Tcl_NewStringObj(names[kind], -1);
        Tcl_Obj *const fields[] = {kinds[kind], Tcl_NewWideIntObj(first),
                                   Tcl_NewWideIntObj(index - 1)};
        Tcl_ListObjAppendElement(NULL, tokens, Tcl_NewListObj(COUNT_OF(fields), fields));
    }
    Tcl_SetObjResult(interp, tokens);
    return TCL_OK;
}
