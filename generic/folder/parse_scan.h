/* The words and marks of object definition files, for the parser's own use. */
#ifndef MOO_PARSE_SCAN_H
#define MOO_PARSE_SCAN_H

#include "folder/parse.h"
#include "value/builder.h"

typedef struct {
    DefSet *set;
    const DefFile *file;
    const char *text, *at;
    const char *counted; /* how far lines have been counted */
    Tcl_Size line;
} DefReader;

DefReader def_reader(DefSet *set, const DefFile *file, Tcl_Size offset);

static inline Span def_span(const DefReader *reader, const char *start, const char *end)
{
    return (Span){(Tcl_Size)(start - reader->text), (Tcl_Size)(end - start)};
}

/* Past white space and comments. It stops at a comment that is never closed. */
const char *def_after_space(const char *at);

/* Moves to what comes next, and gives it. */
static inline const char *def_peek(DefReader *reader)
{
    reader->at = def_after_space(reader->at);
    return reader->at;
}

/* `wanted` is a mark, or a whole word in any case. The reader moves only if it is there. */
bool def_accept(DefReader *reader, const char *wanted);
bool def_expect(DefReader *reader, const char *wanted);

/* These three give false. */
bool def_expected(DefReader *reader, const char *what);
bool def_refuse(DefReader *reader, const char *at, const char *message);
bool def_refuse_foreign(DefReader *reader, const char *at, const char *what);

/* The message for syntax that only mooR has; `what` is a plural, such as "symbols". */
Value def_foreign_message(const char *what);

/* The syntax of mooR's alone that a value beginning here would be, or NULL. */
const char *def_foreign_value(const char *at);

/* The character of the escape at a backslash, and its end; NULL if it lacks its hex digits. */
const char *def_scan_escape(const char *at, unsigned *code);
void def_add_character(Builder *out, unsigned code);

/* The reader must be at its opening quote. */
Value def_read_string(DefReader *reader);

/* Checks a value's syntax, and keeps it if it has no names. */
bool def_read_value(DefReader *reader, DefValue *value);

#endif
