/*
 * The spelling of constants, shared by the lexer and the reader of literals. The text must end
 * with a NUL, as a Tcl string does.
 */
#ifndef MOO_SCAN_H
#define MOO_SCAN_H

#include "value/text.h"

typedef enum {
    SCAN_OK,
    SCAN_BAD_OBJECT,
    SCAN_BAD_FLOAT,
    SCAN_HUGE_FLOAT,
    SCAN_OPEN_STRING
} ScanProblem;

typedef struct {
    const char *end; /* always past the start */
    Value value;     /* TYPE_NONE for a string: see scan_string_value */
    ScanProblem problem;
} Scanned;

static inline bool scan_is_digit(char character)
{
    return character >= '0' && character <= '9';
}

static inline bool scan_is_space(char character)
{
    return character == ' ' || (character >= '\t' && character <= '\r');
}

static inline bool scan_starts_name(char character)
{
    return character == '_' || ((character | 0x20) >= 'a' && (character | 0x20) <= 'z');
}

static inline bool scan_starts_number(const char *at)
{
    return scan_is_digit(at[0]) || (at[0] == '.' && scan_is_digit(at[1]));
}

static inline const char *scan_name(const char *at)
{
    while (scan_starts_name(*at) || scan_is_digit(*at)) {
        at++;
    }
    return at;
}

/* text_is_word(), for a constant `word`: the compiler knows its size and first letter. */
static ALWAYS_INLINE bool scan_is_word(const char *name, Tcl_Size size, const char *word)
{
    return (size_t)size == strlen(word) && (name[0] | CASE_BIT) == (word[0] | CASE_BIT) &&
           bytes_are_alike(name, word, (Tcl_Size)strlen(word));
}

Scanned scan_number(const char *at);
Scanned scan_object(const char *at);
Scanned scan_string(const char *at, bool spans_lines);

/* The string that a literal from `start` to `end`, quotes included, stands for. */
Value scan_string_value(const char *start, const char *end);

/* The same, perhaps from the meter's spares. It knows no limit. */
Value scan_string_noted(Meter *meter, const char *start, const char *end);

/* What was expected instead. */
const char *scan_explain(ScanProblem problem);

#endif
