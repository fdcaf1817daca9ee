/* Functions of any value: types, conversions, equality and raise(). */
#include "builtin/families.h"

#include "value/compare.h"
#include "value/list.h"
#include "value/map.h"
#include "value/print.h"
#include "value/scan.h"
#include "value/small_text.h"

#include <math.h>

static Value builtin_typeof(const Call *call)
{
    return value_int(type_number(call->args[0].type));
}

static Value builtin_length(const Call *call)
{
    const Value value = call->args[0];
    switch (value.type) {
    case TYPE_STR:
        return value_int(text_length(value.text));
    case TYPE_LIST:
        return value_int(value.list->length);
    case TYPE_MAP:
        return value_int(map_length(value.map));
    default:
        return RAISE(call->meter, E_TYPE, "%t has no length", value);
    }
}

static Value builtin_equal(const Call *call)
{
    return compare_equal(call->meter, call->args[0], call->args[1], true);
}

static ALWAYS_INLINE bool is_small_ascii(Tcl_Obj *text)
{
    return text_is_ascii(text) ||
           (text_size(text) <= SMALL_TEXT && text_classify(text).bytes != NULL);
}

/* What tostr() makes of ASCII strings, integers and objects takes so many bytes; else -1. */
static int64_t plain_size(const Value *values, Tcl_Size count)
{
    int64_t size = 0;
    for (Tcl_Size i = 0; i < count; i++) {
        if (values[i].type == TYPE_STR && is_small_ascii(values[i].text)) {
            size += values[i].text->length;
        } else if (values[i].type == TYPE_INT || values[i].type == TYPE_OBJ) {
            size += int_size(values[i].integer) + (values[i].type == TYPE_OBJ);
        } else {
            return -1;
        }
    }
    return size;
}

/* It goes from the end, as digits do. */
static Value join_small(Meter *meter, const Value *values, Tcl_Size count, Tcl_Size size)
{
    const Value joined = text_new_small(meter, size);
    char *end = joined.text->bytes + size;
    while (count > 0) {
        const Value *const value = &values[--count];
        if (value->type == TYPE_STR) {
            end -= value->text->length;
            bytes_copy(end, value->text->bytes, value->text->length);
        } else {
            end = int_write_before(value->integer, end);
        }
        if (value->type == TYPE_OBJ) {
            *--end = '#';
        }
    }
    return joined;
}

static Value join_plain(Meter *meter, const Value *values, Tcl_Size count)
{
    if (count == 1 && values[0].type == TYPE_STR) {
        return value_retain(values[0]);
    }
    const int64_t size = count <= SMALL_TEXT ? plain_size(values, count) : -1;
    if (size >= 0 && text_is_small(meter, size)) {
        return join_small(meter, values, count, (Tcl_Size)size);
    }
    Builder out;
    builder_init(&out, meter);
    for (Tcl_Size i = 0; i < count && !out.failed; i++) {
        print_plain(&out, values[i]);
    }
    return builder_finish(&out);
}

static Value builtin_tostr(const Call *call)
{
    return join_plain(call->meter, call->args, call->count);
}

static Value builtin_toliteral(const Call *call)
{
    return value_to_literal(call->meter, call->args[0]);
}

static const char *skip_blanks(const char *at)
{
    return at + strspn(at, " ");
}

/* Whether a number that was read from `start` to `end` is all that the string holds. */
static bool is_whole(const char *start, const char *end)
{
    return end != start && *skip_blanks(end) == '\0';
}

/* The servers' processor gives the least integer for a float that does not fit. */
static int64_t truncated(double real)
{
    return real >= -0x1p63 && real < 0x1p63 ? (int64_t)real : INT64_MIN;
}

static int64_t parse_integer(const char *text, bool allows_float)
{
    char *end = NULL;
    const int64_t integer = strtoll(text, &end, 10);
    if (allows_float && (end == text || *end == '.' || *end == 'e' || *end == 'E')) {
        const double real = strtod(text, &end);
        return is_whole(text, end) ? truncated(real) : 0;
    }
    return is_whole(text, end) ? integer : 0;
}

static Value to_integer(const Call *call, Type type)
{
    const Value value = call->args[0];
    Value result = {.integer = value.integer, .type = type};
    if (value.type == TYPE_FLOAT) {
        result.integer = truncated(value.real);
    } else if (value.type == TYPE_STR) {
        const char *const text = skip_blanks(text_bytes(value.text));
        result.integer = parse_integer(text + (type == TYPE_OBJ && *text == '#'), type == TYPE_INT);
        return value_if(meter_spend(call->meter, text_size(value.text)), result);
    } else if (value_is_counted(value)) {
        return RAISE(call->meter, E_TYPE, "cannot make %t of %t", result, value);
    }
    return result;
}

static Value builtin_toint(const Call *call)
{
    return to_integer(call, TYPE_INT);
}

static Value builtin_toobj(const Call *call)
{
    return to_integer(call, TYPE_OBJ);
}

static Value parse_float(Meter *meter, Value string)
{
    const char *text = skip_blanks(text_bytes(string.text));
    const bool negative = *text == '-';
    char *end = NULL;
    text += negative;
    const double real = strtod(text, &end);
    if (!is_whole(text, end) || !isfinite(real)) {
        return RAISE(meter, E_INVARG, "%v is not a finite number", string);
    }
    return value_if(meter_spend(meter, text_size(string.text)),
                    value_float(negative ? -real : real));
}

static Value builtin_tofloat(const Call *call)
{
    const Value value = call->args[0];
    switch (value.type) {
    case TYPE_FLOAT:
        return value;
    case TYPE_INT:
    case TYPE_OBJ:
    case TYPE_ERR:
        return value_float((double)value.integer);
    case TYPE_STR:
        return parse_float(call->meter, value);
    default:
        return RAISE(call->meter, E_TYPE, "cannot make a float of %t", value);
    }
}

static Value builtin_raise(const Call *call)
{
    const Value *const args = call->args;
    const Value message = join_plain(call->meter, &args[call->count > 1], 1);
    if (value_failed(message)) {
        return message;
    }
    return fault_custom(call->meter, args[0], message,
                        call->count > 2 ? value_retain(args[2]) : value_int(0));
}

static const Builtin rows[] = {
    {{"equal", 2, 2, "aa"},
     builtin_equal,
     BUILTIN_PLAIN,
     "(a, b) As `==`, but the case of strings matters."},
    {{"length", 1, 1, "a"},
     builtin_length,
     BUILTIN_PLAIN,
     "(value) The characters of a string, or the elements of a list or map."},
    {{"raise", 1, 3, "asa"},
     builtin_raise,
     BUILTIN_PLAIN,
     "(code, message, value) Raises `code`, which may be any value."},
    {{"tofloat", 1, 1, "a"},
     builtin_tofloat,
     BUILTIN_PLAIN,
     "(value) A float; `E_INVARG` for a string that is not a number."},
    {{"toint", 1, 1, "a"},
     builtin_toint,
     BUILTIN_PLAIN,
     "(value) An integer; 0 for a string that is not a number."},
    {{"toliteral", 1, 1, "a"},
     builtin_toliteral,
     BUILTIN_PLAIN,
     "(value) The value as MOO source."},
    {{"tonum", 1, 1, "a"},
     builtin_toint,
     BUILTIN_PLAIN,
     "(value) LambdaMOO's older name for `toint`."},
    {{"toobj", 1, 1, "a"},
     builtin_toobj,
     BUILTIN_PLAIN,
     "(value) An object number; #0 for a string that is not one."},
    {{"tostr", 0, ANY_NUMBER, ""},
     builtin_tostr,
     BUILTIN_PLAIN,
     "(value, ...) The values as text, joined."},
    {{"typeof", 1, 1, "a"},
     builtin_typeof,
     BUILTIN_PLAIN,
     "(value) One of `INT`, `FLOAT`, `STR`, `OBJ`, `ERR`, `LIST`, `MAP`, `BOOL`, `ANON` and "
     "`WAIF`."},
};

FAMILY(values, "Values");
