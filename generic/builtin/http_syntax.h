/* The lines of an HTTP/1 message, and ToastStunt's words for what can be wrong with them. */
#ifndef MOO_HTTP_SYNTAX_H
#define MOO_HTTP_SYNTAX_H

#include "value/text.h"

#define MOO_HTTP_PROBLEMS(X)                                                \
    X(INVALID_METHOD, "invalid HTTP method")                                \
    X(INVALID_URL, "invalid URL")                                           \
    X(INVALID_PATH, "invalid path")                                         \
    X(INVALID_QUERY_STRING, "invalid query string")                         \
    X(INVALID_CONSTANT, "invalid constant string")                          \
    X(INVALID_VERSION, "invalid HTTP version")                              \
    X(INVALID_STATUS, "invalid HTTP status code")                           \
    X(INVALID_HEADER_TOKEN, "invalid character in header")                  \
    X(INVALID_CONTENT_LENGTH, "invalid character in content-length header") \
    X(INVALID_CHUNK_SIZE, "invalid character in chunk size header")         \
    X(STRICT, "strict mode assertion failed")                               \
    X(HEADER_OVERFLOW, "the headers are longer than 80 KB")                 \
    X(TOO_LARGE, "the body is longer than 16 MB")

typedef enum {
    HTTP_FINE,
#define X(name, description) HTTP_##name,
    MOO_HTTP_PROBLEMS(X)
#undef X
} HttpProblem;

/* {name, description} */
Value http_describe(HttpProblem problem);

typedef struct {
    const char *at;
    Tcl_Size size;
} Bytes;

/* Gives what comes before the first `mark`, or all, and leaves in `*rest` what comes after. */
Bytes http_cut(Bytes *rest, char mark);
Bytes http_skip_blanks(Bytes bytes);

/* In any letter case. */
bool http_is_word(Bytes bytes, const char *word);

/* Spaces may follow the digits. */
bool http_number(Bytes bytes, int base, int64_t *number);

/* Whether all before any colon may be in a header's name. */
bool http_begins_with_name(Bytes line);

HttpProblem http_request_line(Bytes line, Bytes *method, Bytes *uri);
HttpProblem http_status_line(Bytes line, int64_t *status);

#endif
