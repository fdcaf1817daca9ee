#include "value/scan.h"

#include "value/decimal.h"
#include "value/small_text.h"

#include <math.h>
#include <stdlib.h>

enum {
    UNWRAPPED_DIGITS = 19 /* so many always fit 64 bits */
};

/* Adds digits to the end of a number. Too many wrap around, as they do on the servers. */
static const char *scan_digits(const char *at, uint64_t *number)
{
    for (; scan_is_digit(*at); at++) {
        *number = *number * 10 + (uint64_t)(*at - '0');
    }
    return at;
}

/* `decimal` has the digits that come before `end`. */
static NEVER_INLINE Scanned scan_float(const char *start, const char *end, Decimal decimal)
{
    if (end[0] == '.') {
        const char *const fraction = end + 1;
        end = scan_digits(fraction, &decimal.digits);
        decimal.places = (int)(end - fraction);
    }
    const bool has_exponent = *end == 'e' || *end == 'E';
    if (has_exponent) {
        end += end[1] == '+' || end[1] == '-' ? 2 : 1;
        if (!scan_is_digit(*end)) {
            return (Scanned){end, VALUE_NONE, SCAN_BAD_FLOAT};
        }
        end = scan_digits(end, &decimal.digits);
    }
    double real = 0;
    if (has_exponent || end - start > UNWRAPPED_DIGITS || !decimal_to_float(decimal, &real)) {
        real = strtod(start, NULL);
    }
    return (Scanned){end, value_float(real), isfinite(real) ? SCAN_OK : SCAN_HUGE_FLOAT};
}

Scanned scan_number(const char *at)
{
    uint64_t number = 0;
    const char *const end = scan_digits(at, &number);
    if ((end[0] == '.' && end[1] != '.') || *end == 'e' || *end == 'E') {
        return scan_float(at, end, (Decimal){number, 0});
    }
    return (Scanned){end, value_int((int64_t)number), SCAN_OK};
}

Scanned scan_object(const char *at)
{
    const bool negative = at[1] == '-';
    const char *const digits = at + (negative ? 2 : 1);
    uint64_t number = 0;
    const char *const end = scan_digits(digits, &number);
    return (Scanned){end, value_obj((ObjectId)(negative ? 0 - number : number)),
                     end == digits ? SCAN_BAD_OBJECT : SCAN_OK};
}

Scanned scan_string(const char *at, bool spans_lines)
{
    for (at++;; at++) {
        at += strcspn(at, "\"\\\n");
        if (*at == '"') {
            return (Scanned){at + 1, VALUE_NONE, SCAN_OK};
        }
        at += *at == '\\';
        if (*at == '\0' || (*at == '\n' && !spans_lines)) {
            return (Scanned){at, VALUE_NONE, SCAN_OPEN_STRING};
        }
    }
}

/* Copies what is between the quotes, without its backslashes, and gives the size of the copy. */
static Tcl_Size unquote(char *bytes, const char *start, const char *end)
{
    Tcl_Size size = (Tcl_Size)(end - start) - 2;
    if (memchr(start + 1, '\\', (size_t)size) == NULL) {
        bytes_copy(bytes, start + 1, size);
        return size;
    }
    size = 0;
    for (const char *at = start + 1; at < end - 1; at++) {
        if (UNLIKELY(*at == '\\')) {
            at++;
        }
        bytes[size++] = *at;
    }
    return size;
}

Value scan_string_value(const char *start, const char *end)
{
    const Tcl_Size capacity = (Tcl_Size)(end - start) - 2;
    char *const bytes = ckalloc((unsigned)capacity + 1);
    return text_adopt(bytes, unquote(bytes, start, end), capacity);
}

Value scan_string_noted(Meter *meter, const char *start, const char *end)
{
    const Tcl_Size most = (Tcl_Size)(end - start) - 2;
    if (most > SMALL_TEXT || !bytes_are_ascii(start + 1, most)) {
        return scan_string_value(start, end);
    }
    const Value string = text_new_small(meter, most);
    Tcl_Obj *const text = string.text;
    text->length = unquote(text->bytes, start, end);
    text->bytes[text->length] = '\0';
    return string;
}

const char *scan_explain(ScanProblem problem)
{
    switch (problem) {
    case SCAN_BAD_OBJECT:
        return "expected an object's number after \"#\"";
    case SCAN_BAD_FLOAT:
        return "expected the digits of an exponent";
    case SCAN_HUGE_FLOAT:
        return "expected a float no larger than 1.79e308";
    default:
        return "expected a closing quote for this string";
    }
}
