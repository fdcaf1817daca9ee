/*
 * A verb's body as the source that a server would take. A body may have what mooR writes in place
 * of a server's own spellings: // comments, escapes such as \t, type names such as TYPE_STR,
 * `|| return` in a statement of one line, and an error with a message in raise().
 */
#ifndef MOO_PARSE_CODE_H
#define MOO_PARSE_CODE_H

#include "folder/parse.h"
#include "syntax/parse.h"

/* From this offset of the source on, it runs level with the body from that one. */
typedef struct {
    Tcl_Size source, body;
} CodeShift;

typedef struct {
    Value source; /* has the same lines as the body, less up to four spaces before each */
    ARRAY(CodeShift) shifts;
} DefCode;

/* `body` is whole lines. A writer can compare the result to see whether a body holds its text. */
DefCode def_code(const char *body, Tcl_Size size);
void def_code_free(DefCode *code);

/* Where a span of the source is in the body. */
Span def_code_place(const DefCode *code, Span span);

/* The message for an error in the source, which says so if the syntax is mooR's alone. */
Value def_code_complaint(const Tree *tree, const Diagnostic *error);

/* The source of a verb's body. Unless `options` is NULL, it must compile with them. */
Value def_verb_source(DefSet *set, const DefFile *file, const DefVerb *verb,
                      const ParseOptions *options);

#endif
