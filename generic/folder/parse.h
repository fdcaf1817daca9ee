/*
 * Object definition files as plain trees. Nothing here touches a world: parse_value.h gives names
 * their values, parse_code.h makes a verb's source of its body, and parse_files.h reads the disk.
 *
 * Every Span is in bytes of its file's `text`. A function that gives false or VALUE_FAILED has left
 * the reason in the DefSet, which keeps only the first.
 */
#ifndef MOO_FOLDER_PARSE_H
#define MOO_FOLDER_PARSE_H

#include "database/job.h"
#include "syntax/lexer.h"
#include "syntax/names.h"
#include "world/verb.h"

/* The newest version of our extensions, as the `world` block states it. */
enum {
    DEF_VERSION = 1
};

/* A value as it is written. Get it with def_value(). */
typedef struct {
    Span span;      /* empty if no value was given */
    Value constant; /* TYPE_NONE if it holds names or labels */
} DefValue;

/* `name: value`, or `define name = value;` */
typedef struct {
    Span span, name;
    DefValue value;
} DefAttribute;

typedef ARRAY(DefAttribute) DefAttributes;

typedef struct {
    Span span, name_span;
    Value name;
    bool is_override;
    DefAttributes attributes; /* those in the parentheses */
    DefValue value;
} DefProperty;

typedef struct {
    Span span, name_span;
    Value names;
    Specifier direct, indirect;
    int preposition;          /* any number, if it was given as one */
    DefAttributes attributes; /* owner, flags and whatever else the header has */
    Span body;                /* whole lines, each with its newline */
    Tcl_Size line;            /* of the body's start */
} DefVerb;

typedef enum {
    DEF_OBJECT,
    DEF_WAIF,
    DEF_WORLD
} DefKind;

typedef struct {
    DefKind kind;
    Span span;
    DefValue id; /* an object's number, a name or a label; empty for the world */
    DefAttributes attributes;
    ARRAY(DefProperty) properties;
    ARRAY(DefVerb) verbs;
} DefBlock;

typedef struct {
    Value path;
    Value text; /* with plain newlines and no byte-order mark */
    DefAttributes defines;
    ARRAY(DefBlock) blocks;
} DefFile;

typedef struct {
    const DefFile *file;
    const DefAttribute *define;
    Value value; /* TYPE_NONE until it is needed, and TYPE_PENDING while it is worked out */
} DefConstant;

/* Files that are read together, and share their constants. */
typedef struct {
    Meter meter;
    ARRAY(DefFile *) files;
    Names constant_names;
    ARRAY(DefConstant) constants; /* by their numbers in constant_names */
    int depth;                    /* of the constants being worked out */
    ARRAY(Value) warnings;

    Value problem;               /* TYPE_NONE if there is none */
    const DefFile *problem_file; /* NULL if it has no place, as when a file cannot be read */
    Span problem_span;
} DefSet;

void def_set_init(DefSet *set, const Commons *commons);
void def_set_free(DefSet *set);

/* Adds a file to the set. After a failure it is there too, with what came before the error. */
bool def_parse(DefSet *set, Value path, Value text);

/* Whether a text begins as an object file does, and as no MOO program can. */
bool def_is_definitions(const char *text);

/* Gives false. `file` may be NULL. */
bool def_fail(DefSet *set, const DefFile *file, Span span, const char *format, ...) PRINTF_LIKE(4);

/* The problem with its place, such as `thing.moo:3:7: expected ";" but found "verb"`. */
Value def_problem(const DefSet *set);

/* Leaves that in the interpreter, with MOO SYNTAX line column or MOO FILE, and gives TCL_ERROR. */
int def_to_interp(const DefSet *set, Tcl_Interp *interp);

static inline const char *def_bytes(const DefFile *file, Span span)
{
    return file->text.text->bytes + span.start;
}

/* Whether a span spells the word, in any case. */
bool def_is_word(const DefFile *file, Span span, const char *word);

/* NULL if there is none of that name. The parser refuses a second. */
const DefAttribute *def_attribute(const DefFile *file, const DefAttributes *attributes,
                                  const char *name);

#endif
