#include "inspect/world_check.h"

#include "inspect/nearest.h"
#include "syntax/listing.h"
#include "value/fields.h"
#include "value/text.h"
#include "world/property.h"
#include "world/verb.h"

enum {
    MOST_TESTS = 1000 /* in force at once, so that looking through them stays cheap */
};

typedef uint32_t ErrorSet;

/* The code has asked about a name, or with TYPE_NONE about the holder itself. */
typedef struct {
    const Node *holder; /* NULL for any */
    Value name;
} Test;

typedef struct {
    const Tree *tree;
    const Names *host_functions;
    World *world;
    Names expected; /* as in Surroundings, but for verbs */
    ValueArray expected_verbs;
    ARRAY(Test) tests;
    Warnings warnings;
} Checker;

typedef struct {
    ErrorSet caught;
    bool is_tested; /* the value decides what runs, or is kept and so may do that later */
} Context;

static bool has_name(const Names *names, Value name)
{
    return names != NULL &&
           names_find(names, text_bytes(name.text), text_size(name.text)) != NAME_ABSENT;
}

static bool is_word(Value name, const char *word)
{
    return text_is_word(text_bytes(name.text), text_size(name.text), word);
}

static Value marked(const char *mark, TAKEN Value name)
{
    Tcl_Obj *const text = Tcl_NewStringObj(mark, -1);
    Tcl_AppendToObj(text, text_bytes(name.text), text_size(name.text));
    value_release(name);
    return text_from_obj(text);
}

static void expect(Checker *checker, TAKEN Value entry)
{
    const char *const text = text_bytes(entry.text);
    if (text[0] == ':' && !has_name(&checker->expected, entry)) {
        ARRAY_PUSH(checker->expected_verbs, text_from_c(text + 1));
    }
    names_add(&checker->expected, text, text_size(entry.text));
    value_release(entry);
}

static bool is_expected(const Checker *checker, const char *mark, TAKEN Value name)
{
    const Value entry = marked(mark, name);
    const bool is_there = has_name(&checker->expected, entry);
    value_release(entry);
    return is_there;
}

static bool is_member_expected(const Checker *checker, const Use *use)
{
    for (Tcl_Size i = 0; use->kind == USE_VERB && i < checker->expected_verbs.count; i++) {
        const Verb verb = {.names = checker->expected_verbs.items[i]};
        if (verb_is_named(&verb, text_bytes(use->name.text))) {
            return true;
        }
    }
    return (use->kind == USE_PROPERTY && is_expected(checker, ".", value_retain(use->name))) ||
           (use->holder->kind == NODE_PROPERTY &&
            is_expected(checker, "$", tree_constant(checker->tree, use->holder->right)));
}

static const Node *after(const Node *node, int count)
{
    for (; node != NULL && count > 0; count--) {
        node = node->next;
    }
    return node;
}

static void note_definition(Checker *checker, const Node *call, Value function)
{
    const Node *const second = after(call->left, 1);
    const bool adds_verb = is_word(function, "add_verb");
    const Node *const name =
        adds_verb && second != NULL && second->kind == NODE_LIST ? after(second->left, 2) : second;
    if (is_word(function, "create") || is_word(function, "recreate")) {
        expect(checker, text_from_c("#"));
    } else if ((adds_verb || is_word(function, "add_property")) && name != NULL &&
               name->kind == NODE_STRING) {
        expect(checker, marked(adds_verb ? ":" : ".", tree_constant(checker->tree, name)));
    }
}

static void add_test(Checker *checker, const Node *holder, TAKEN Value name)
{
    if (checker->tests.count < MOST_TESTS) {
        const Test test = {holder, name};
        ARRAY_PUSH(checker->tests, test);
    } else {
        value_release(name);
    }
}

static void forget_tests(Checker *checker, Tcl_Size kept)
{
    while (checker->tests.count > kept) {
        value_release(checker->tests.items[--checker->tests.count].name);
    }
}

/* Any call may be a core's way to ask, so only its shape counts: f(object, "name"), f(object). */
static void note_question(Checker *checker, const Node *arguments, bool is_function)
{
    const Node *const second = after(arguments, 1);
    if (second != NULL && second->kind == NODE_STRING) {
        add_test(checker, arguments, tree_constant(checker->tree, second));
    } else if (arguments != NULL && arguments->kind == NODE_STRING) {
        add_test(checker, NULL, tree_constant(checker->tree, arguments));
    } else if (arguments != NULL && (second == NULL || !is_function)) {
        add_test(checker, arguments, VALUE_NONE);
    }
}

static bool was_tested(const Checker *checker, Value name, ObjectId id)
{
    for (Tcl_Size i = 0; i < checker->tests.count; i++) {
        const Test *const test = &checker->tests.items[i];
        ObjectId asked = NOTHING;
        if (test->name.type != name.type ||
            (name.type == TYPE_STR && text_compare(test->name.text, name.text, false) != 0)) {
            continue;
        }
        const bool is_known = test->holder != NULL && checker->world != NULL &&
                              use_known_object(checker->world, checker->tree, test->holder, &asked);
        if (is_known ? asked == id : name.type == TYPE_STR) {
            return true;
        }
    }
    return false;
}

static void warn(Checker *checker, Span span, Tcl_Obj *message)
{
    const Warning warning = {span, text_from_obj(message)};
    ARRAY_PUSH(checker->warnings, warning);
}

static bool catches(Context context, ErrorCode code)
{
    return (context.caught >> code & 1) != 0;
}

static void check_function(Checker *checker, const Use *use, Context context)
{
    const FunctionTable *const functions = checker->tree->functions;
    if (!has_name(&functions->names, use->name) && !has_name(checker->host_functions, use->name) &&
        !catches(context, E_INVARG) && !was_tested(checker, use->name, NOTHING)) {
        Tcl_Obj *const message =
            Tcl_ObjPrintf("unknown built-in function \"%s\"", text_bytes(use->name.text));
        nearest_suggest(message, "",
                        nearest_function(functions, checker->host_functions, use->name.text));
        warn(checker, use->span, message);
    }
}

static bool has_member(World *world, ObjectId id, const Use *use)
{
    Tcl_Obj *const name = use->name.text;
    if (use->kind == USE_VERB) {
        return verb_find(world, id, use->name).verb != NULL;
    }
    return attribute_named(name) != NO_ATTRIBUTE || property_find(world, id, name) != NO_PROPERTY;
}

static Tcl_Obj *new_missing_message(const Checker *checker, const Use *use, ObjectId id)
{
    const char *const name = text_bytes(use->name.text);
    const bool is_dollar = use->kind == USE_PROPERTY && listing_is_system(use->holder);
    Tcl_Obj *message = NULL;
    if (is_dollar) {
        message = Tcl_ObjPrintf("unknown name \"$%s\"", name);
    } else {
        const Value holder = use->holder->kind == NODE_CONSTANT
                                 ? text_from_obj(field_new_id(id))
                                 : marked("$", tree_constant(checker->tree, use->holder->right));
        const bool is_command =
            use->kind == USE_VERB && verb_index(world_object(checker->world, id), name) >= 0;
        message = Tcl_ObjPrintf("%s has no %s \"%s\"%s", text_bytes(holder.text),
                                use->kind == USE_VERB ? "verb" : "property", name,
                                is_command ? " with the x flag" : "");
        value_release(holder);
    }
    nearest_suggest(message, is_dollar ? "$" : "",
                    nearest_member(checker->world, id, use->kind, use->name.text));
    return message;
}

static void check_member(Checker *checker, const Use *use, Context context)
{
    ObjectId id = NOTHING;
    if (!use_known_object(checker->world, checker->tree, use->holder, &id)) {
        return;
    }
    if (!world_is_valid(checker->world, id)) {
        /* A $name that holds no object is a setting that is yet to be made. */
        if (use->holder->kind == NODE_CONSTANT && !catches(context, E_INVIND) &&
            !is_expected(checker, "#", text_from_c("")) && !was_tested(checker, VALUE_NONE, id) &&
            !was_tested(checker, use->name, id)) {
            warn(checker, use->holder->span,
                 Tcl_ObjPrintf("there is no object #%s", print_digits(id).text));
        }
    } else if (catches(context, use->kind == USE_VERB ? E_VERBNF : E_PROPNF)) {
        if (context.is_tested) {
            add_test(checker, use->holder, value_retain(use->name));
        }
    } else if (!has_member(checker->world, id, use) && !was_tested(checker, use->name, id) &&
               !is_member_expected(checker, use)) {
        warn(checker, use->span, new_missing_message(checker, use, id));
    }
}

/* A code that is worked out at run time may be any. */
static ErrorSet codes_of(const Node *codes)
{
    ErrorSet set = codes == NULL ? ~(ErrorSet)0 : 0;
    for (; codes != NULL; codes = codes->next) {
        if (!node_is_constant(codes)) {
            set = ~(ErrorSet)0;
        } else if (codes->kind == NODE_CONSTANT && codes->constant.type == TYPE_ERR) {
            set |= (ErrorSet)1 << codes->constant.integer;
        }
    }
    return set;
}

static void check_use(Checker *checker, const Node *node, Context context)
{
    Use use;
    if (!use_at(checker->tree, node, &use)) {
        return;
    }
    if (use.kind == USE_FUNCTION) {
        note_definition(checker, node, use.name);
    }
    if (checker->warnings.count < MOST_WARNINGS && use.kind == USE_FUNCTION) {
        check_function(checker, &use, context);
    } else if (checker->warnings.count < MOST_WARNINGS && checker->world != NULL) {
        check_member(checker, &use, context);
    }
    if (context.is_tested && use.kind != USE_PROPERTY) {
        note_question(checker, use.kind == USE_VERB ? node->third : node->left,
                      use.kind == USE_FUNCTION);
    }
    value_release(use.name);
}

static void check_nodes(Checker *checker, const Node *node, Context context)
{
    for (; node != NULL; node = node->next) {
        const bool is_binary = node->kind == NODE_BINARY;
        Context left = context;
        Context right = context;
        left.is_tested = context.is_tested || node->kind == NODE_CONDITIONAL ||
                         (is_binary && parse_precedence(node->operator_) == PRECEDENCE_LOGIC);
        left.caught |= node->kind == NODE_CATCH ? codes_of(node->right) : 0;
        right.is_tested = context.is_tested || node->kind == NODE_ASSIGN;
        check_nodes(checker, node->left, left);
        check_nodes(checker, node->right, right);
        check_nodes(checker, node->third, context);
        check_use(checker, node, context);
        if (is_binary && node->operator_ == TOKEN_IN && node->left->kind == NODE_STRING) {
            add_test(checker, NULL, tree_constant(checker->tree, node->left));
        } else if (node->kind == NODE_ASSIGN && node->left->kind == NODE_PROPERTY &&
                   listing_is_system(node->left->left) && node->left->right->kind == NODE_WORD) {
            expect(checker, marked("$", tree_constant(checker->tree, node->left->right)));
        }
    }
}

static bool is_raise(const Tree *tree, const Node *node)
{
    return node != NULL && node->kind == NODE_CALL &&
           text_is_word(tree->source + node->span.start, node->span.size, "raise");
}

/* Whether it may leave its block, so that a test before it also decides on what follows. */
static bool leaves(const Tree *tree, const Statement *statement)
{
    const Node *const value = statement->value;
    return statement->kind == STATEMENT_RETURN || statement->kind == STATEMENT_BREAK ||
           statement->kind == STATEMENT_CONTINUE || is_raise(tree, value) ||
           (value != NULL && is_raise(tree, value->right));
}

/* `if (0)` and `if (0 && ...)` are how code is put aside. */
static bool is_never_true(const Node *test)
{
    while (test != NULL && test->kind == NODE_BINARY && test->operator_ == TOKEN_AND) {
        test = test->left;
    }
    return test != NULL && test->kind == NODE_CONSTANT && test->constant.type == TYPE_INT &&
           test->constant.integer == 0;
}

static bool check_block(Checker *checker, const Statement *statement, ErrorSet caught);

/* This and the next give whether the code may leave early. */
static bool check_statement(Checker *checker, const Statement *statement, ErrorSet caught)
{
    ErrorSet inner = statement->kind == STATEMENT_FORK ? 0 : caught;
    for (const Clause *clause = statement->clauses; clause != NULL; clause = clause->next) {
        inner |= clause->keyword == TOKEN_EXCEPT ? codes_of(clause->test) : 0;
    }
    check_nodes(checker, statement->value, (Context){caught, statement->kind == STATEMENT_WHILE});
    check_nodes(checker, statement->limit, (Context){caught, false});
    bool may_leave = check_block(checker, statement->body, inner);
    for (const Clause *clause = statement->clauses; clause != NULL; clause = clause->next) {
        if (statement->kind == STATEMENT_IF && is_never_true(clause->test)) {
            continue;
        }
        check_nodes(checker, clause->test, (Context){caught, true});
        may_leave = check_block(checker, clause->body, caught) || may_leave;
    }
    return may_leave || leaves(checker->tree, statement);
}

static bool check_block(Checker *checker, const Statement *statement, ErrorSet caught)
{
    bool may_leave = false;
    for (; statement != NULL; statement = statement->next) {
        const Tcl_Size before = checker->tests.count;
        if (check_statement(checker, statement, caught)) {
            may_leave = true;
        } else if (statement->kind != STATEMENT_EXPRESSION ||
                   statement->value->kind != NODE_ASSIGN) {
            forget_tests(checker, before);
        }
    }
    return may_leave;
}

Warnings world_check(const Tree *tree, const ParseOptions *options, const Surroundings *around)
{
    Checker checker = {.tree = tree,
                       .host_functions = options->host_functions,
                       .world = around->world,
                       .warnings = check_tree(tree, options)};
    Tcl_Size count = 0;
    Tcl_Obj **entries = NULL;
    if (around->expected != NULL) {
        Tcl_ListObjGetElements(NULL, around->expected, &count, &entries);
    }
    for (Tcl_Size i = 0; i < count; i++) {
        expect(&checker, text_from_obj(entries[i]));
    }
    check_block(&checker, around->ignores_errors ? NULL : tree->statements, 0);
    forget_tests(&checker, 0);
    for (Tcl_Size i = 0; i < checker.expected_verbs.count; i++) {
        value_release(checker.expected_verbs.items[i]);
    }
    free(checker.expected_verbs.items);
    free(checker.tests.items);
    names_free(&checker.expected);
    return checker.warnings;
}
