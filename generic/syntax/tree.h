/*
 * The syntax tree. Its nodes live in the Tree's arena and hold no counted values: a string is the
 * span of its literal. No path through it is longer than NESTING_LIMIT, so it may be walked by
 * recursion.
 */
#ifndef MOO_TREE_H
#define MOO_TREE_H

#include "syntax/functions.h"
#include "syntax/lexer.h"
#include "value/fault.h"

/* The variables that every verb starts with, in the order that a database lists them. */
#define MOO_PREDEFINED(X) \
    X(NUM, "NUM")         \
    X(OBJ, "OBJ")         \
    X(STR, "STR")         \
    X(LIST, "LIST")       \
    X(ERR, "ERR")         \
    X(PLAYER, "player")   \
    X(THIS, "this")       \
    X(CALLER, "caller")   \
    X(VERB, "verb")       \
    X(ARGS, "args")       \
    X(ARGSTR, "argstr")   \
    X(DOBJ, "dobj")       \
    X(DOBJSTR, "dobjstr") \
    X(PREPSTR, "prepstr") \
    X(IOBJ, "iobj")       \
    X(IOBJSTR, "iobjstr") \
    X(INT, "INT")         \
    X(FLOAT, "FLOAT")     \
    X(MAP, "MAP")         \
    X(ANON, "ANON")       \
    X(WAIF, "WAIF")       \
    X(BOOL, "BOOL")       \
    X(TRUE, "true")       \
    X(FALSE, "false")

typedef enum {
#define X(name, spelling) PREDEFINED_##name,
    MOO_PREDEFINED(X)
#undef X
    PREDEFINED_COUNT,
    NOT_PREDEFINED = PREDEFINED_COUNT
} Predefined;

const char *predefined_name(Predefined variable);

typedef enum {
    NODE_CONSTANT,
    NODE_STRING,
    NODE_WORD, /* a bare name, as the name of a property or verb */
    NODE_VARIABLE,
    NODE_FIRST,       /* ^ */
    NODE_LAST,        /* $ */
    NODE_UNARY,       /* operator left */
    NODE_BINARY,      /* left operator right */
    NODE_CONDITIONAL, /* left ? right | third */
    NODE_INDEX,       /* left[right] */
    NODE_RANGE,       /* left[right..third] */
    NODE_PROPERTY,    /* left.(right) */
    NODE_VERB_CALL,   /* left:(right)(third ...) */
    NODE_CALL,        /* function(left ...) */
    NODE_LIST,        /* {left ...} */
    NODE_MAP,         /* [left ...], each a NODE_ENTRY */
    NODE_ENTRY,       /* left -> right */
    NODE_SPLICE,      /* @left, in a list, among arguments, or as a rest target */
    NODE_OPTIONAL,    /* ?left = right, where right may be missing */
    NODE_ASSIGN,      /* left = right */
    NODE_SCATTER,     /* {left ...} = right */
    NODE_CATCH        /* `left ! right ... => third'; no right is ANY, and third may be missing */
} NodeKind;

enum {
    NO_VARIABLE = -1
};

/* A summary of a set of variables, which may claim more than is so but never less. */
typedef uint64_t VariableMask;

static inline VariableMask variable_mask(Tcl_Size variable)
{
    return (VariableMask)1 << (variable % 64);
}

typedef struct Node {
    NodeKind kind;
    int height;
    Span span;            /* the token that stands for it: its operator, name or literal */
    VariableMask assigns; /* what evaluating it may assign */
    struct Node *left, *right, *third;
    struct Node *next; /* in a sequence, shown above as "..." */
    union {
        Value constant;
        Tcl_Size variable;
        Tcl_Size function; /* NAME_ABSENT if it is not in the table */
        struct {
            TokenKind operator_;
            bool is_enclosed; /* a NODE_BINARY or NODE_MAP that the source has in parentheses */
        };
        bool has_colon; /* a NODE_WORD that is to begin with one */
    };
} Node;

typedef enum {
    STATEMENT_EXPRESSION,
    STATEMENT_RETURN,
    STATEMENT_BREAK,
    STATEMENT_CONTINUE,
    STATEMENT_IF,        /* a clause for `if`, each `elseif`, and `else` */
    STATEMENT_WHILE,     /* while variable (value) */
    STATEMENT_FOR_EACH,  /* for variable, key in (value) */
    STATEMENT_FOR_RANGE, /* for variable in [value..limit] */
    STATEMENT_FORK,      /* fork variable (value) */
    STATEMENT_TRY        /* a clause for each `except`, or one for `finally` */
} StatementKind;

typedef struct Statement Statement;

typedef struct Clause {
    TokenKind keyword;
    Span span;
    Tcl_Size line;
    Tcl_Size variable; /* that an `except` sets */
    Node *test;        /* a condition, or the sequence of codes; none for ANY */
    Statement *body;
    struct Clause *next;
} Clause;

struct Statement {
    StatementKind kind;
    Span span;     /* its first token */
    Span closer;   /* its last */
    Tcl_Size line; /* in the server's listing, which is what a traceback counts */
    Tcl_Size variable, key;
    Node *value, *limit;
    Statement *body;
    Clause *clauses;
    const Statement *loop; /* that a `break` or `continue` means */
    Statement *next;
};

typedef struct {
    Predefined predefined;
    bool is_assigned; /* in whole or in part */
    bool is_set;      /* in whole */
} Variable;

typedef struct {
    Span span;
    Value message;        /* ours, which says what was expected */
    Value server_message; /* TYPE_NONE where the server says no more than "syntax error" */
    bool is_fatal;        /* the server says "syntax error" here and reads no further */
} Diagnostic;

/* It points into itself, so it cannot be moved. */
typedef struct {
    const char *source;
    const FunctionTable *functions;
    Meter *meter;         /* as in ParseOptions */
    int predefined_count; /* how many of the predefined variables its dialect has */
    Statement *statements;
    Names variable_names;
    ARRAY(Variable) variables;
    ARRAY(Diagnostic) errors; /* a tree that has any is only fit to be freed */
    Limit limit;              /* that the last error is about, if any */
    bool is_starved; /* that error is the system's lack of memory, and no fault of the code */
    size_t source_size;
    size_t bytes;   /* in its nodes, statements and clauses */
    Tcl_Size exits; /* each way out of a `try`, of which the compiler makes a few instructions */
    Arena arena;
    ArenaWord buffer[512];
} Tree;

/* An empty tree, for the parser to fill. */
void tree_init(Tree *tree, const char *source, const FunctionTable *functions,
               int predefined_count);

/*
 * Whether the system could give so many bytes, on top of what any work on the tree may need for its
 * names and strings. Running out later would abort the process. Small amounts are taken on trust.
 */
bool tree_has_room(const Tree *tree, size_t bytes);

/* Gives a tree that has no errors one, for nesting deeper than the servers allow. */
void tree_refuse(Tree *tree, Span span, const char *message, const char *server_message);

/* The number of the variable with this name; a new name gets the next. */
Tcl_Size tree_variable(Tree *tree, Span name);

/* The value of a NODE_CONSTANT, NODE_STRING or NODE_WORD. */
Value tree_constant(const Tree *tree, const Node *node);

static inline bool node_is_constant(const Node *node)
{
    return node->kind <= NODE_WORD;
}

static inline bool node_is_logical(const Node *node)
{
    return node->kind == NODE_BINARY &&
           (node->operator_ == TOKEN_AND || node->operator_ == TOKEN_OR);
}

static inline bool sequence_has(const Node *sequence, NodeKind kind)
{
    while (sequence != NULL && sequence->kind != kind) {
        sequence = sequence->next;
    }
    return sequence != NULL;
}

void tree_free(Tree *tree);

#endif
