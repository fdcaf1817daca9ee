#include "builtin/http_syntax.h"

#include "builtin/code_points.h"
#include "value/list.h"

enum {
    MOST_STATUS = 999
};

static const char protocol[] = "HTTP/";

Value http_describe(HttpProblem problem)
{
    static const char *const words[][2] = {
#define X(name, description) [HTTP_##name] = {#name, description},
        MOO_HTTP_PROBLEMS(X)
#undef X
    };
    return LIST_OF(text_from_c(words[problem][0]), text_from_c(words[problem][1]));
}

Bytes http_cut(Bytes *rest, char mark)
{
    Bytes first = {rest->at, 0};
    while (first.size < rest->size && first.at[first.size] != mark) {
        first.size++;
    }
    const Tcl_Size used = first.size + (first.size < rest->size);
    *rest = (Bytes){rest->at + used, rest->size - used};
    return first;
}

Bytes http_skip_blanks(Bytes bytes)
{
    while (bytes.size > 0 && (bytes.at[0] == ' ' || bytes.at[0] == '\t')) {
        bytes = (Bytes){bytes.at + 1, bytes.size - 1};
    }
    return bytes;
}

bool http_is_word(Bytes bytes, const char *word)
{
    return text_is_word(bytes.at, bytes.size, word);
}

bool http_number(Bytes bytes, int base, int64_t *number)
{
    const Bytes digits = http_cut(&bytes, ' ');
    *number = 0;
    for (Tcl_Size i = 0; i < digits.size; i++) {
        const int digit = code_points_hex_value((uint8_t)digits.at[i]);
        if (digit < 0 || digit >= base || *number > (INT64_MAX - digit) / base) {
            return false;
        }
        *number = *number * base + digit;
    }
    return digits.size > 0 && http_skip_blanks(bytes).size == 0;
}

static bool is_printable_without(Bytes bytes, const char *forbidden)
{
    bool fits = true;
    for (Tcl_Size i = 0; i < bytes.size && fits; i++) {
        const uint8_t byte = (uint8_t)bytes.at[i];
        fits = byte >= ' ' && byte <= '~' && strchr(forbidden, byte) == NULL;
    }
    return fits;
}

bool http_begins_with_name(Bytes line)
{
    return is_printable_without(http_cut(&line, ':'), "()<>@,;\\[]?={");
}

static bool begins_with(Bytes bytes, const char *prefix)
{
    return (size_t)bytes.size >= strlen(prefix) && memcmp(bytes.at, prefix, strlen(prefix)) == 0;
}

static bool is_method(Bytes word)
{
    static const char *const methods[] = {
        "CHECKOUT", "CONNECT",  "COPY",      "DELETE",     "GET",      "HEAD",
        "LOCK",     "M-SEARCH", "MERGE",     "MKACTIVITY", "MKCOL",    "MOVE",
        "NOTIFY",   "OPTIONS",  "PATCH",     "POST",       "PROPFIND", "PROPPATCH",
        "PUT",      "REPORT",   "SUBSCRIBE", "TRACE",      "UNLOCK",   "UNSUBSCRIBE"};
    bool is_known = false;
    for (int i = 0; i < COUNT_OF(methods) && !is_known; i++) {
        is_known = (size_t)word.size == strlen(methods[i]) && begins_with(word, methods[i]);
    }
    return is_known;
}

static HttpProblem check_version(Bytes version, HttpProblem if_not_http)
{
    int64_t number = 0;
    if (!begins_with(version, protocol)) {
        return if_not_http;
    }
    (void)http_cut(&version, '/');
    return http_number(http_cut(&version, '.'), 10, &number) && http_number(version, 10, &number)
               ? HTTP_FINE
               : HTTP_INVALID_VERSION;
}

static HttpProblem check_uri(Bytes uri, bool may_be_host)
{
    Bytes after_scheme = uri;
    const bool has_scheme =
        http_cut(&after_scheme, ':').size > 0 && begins_with(after_scheme, "//");
    if (!begins_with(uri, "/") && !begins_with(uri, "*") && !has_scheme &&
        !(may_be_host && uri.size > 0)) {
        return HTTP_INVALID_URL;
    }
    return !is_printable_without(http_cut(&uri, '?'), "") ? HTTP_INVALID_PATH
           : !is_printable_without(uri, "")               ? HTTP_INVALID_QUERY_STRING
                                                          : HTTP_FINE;
}

HttpProblem http_request_line(Bytes line, Bytes *method, Bytes *uri)
{
    *method = http_cut(&line, ' ');
    line = http_skip_blanks(line);
    *uri = http_cut(&line, ' ');
    line = http_skip_blanks(line);
    const HttpProblem problem = is_method(*method)
                                    ? check_uri(*uri, http_is_word(*method, "CONNECT"))
                                    : HTTP_INVALID_METHOD;
    /* HTTP 0.9 names no version. */
    return problem != HTTP_FINE || line.size == 0 ? problem : check_version(line, HTTP_STRICT);
}

HttpProblem http_status_line(Bytes line, int64_t *status)
{
    const HttpProblem problem = check_version(http_cut(&line, ' '), HTTP_INVALID_CONSTANT);
    line = http_skip_blanks(line);
    return problem != HTTP_FINE ? problem
           : http_number(http_cut(&line, ' '), 10, status) && *status <= MOST_STATUS
               ? HTTP_FINE
               : HTTP_INVALID_STATUS;
}
