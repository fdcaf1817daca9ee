/* Mathematics of floats. An argument outside a function's domain is E_INVARG. */
#include "builtin/families.h"

#include "value/arithmetic.h"
#include "value/builder.h"
#include "value/list.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

enum {
    MOST_DECIMALS = 21,
    DIMENSIONS = 3
};

/* The server's constant is a little short, so that a right angle is cut down to 89 degrees. */
static const double DEGREES_IN_RADIAN = 57.2957795130823;

static Value checked(const Call *call, const char *format, double result)
{
    return isnan(result) ? RAISE(call->meter, E_INVARG, format, call->args[0])
                         : arithmetic_float(call->meter, result);
}

#define UNARY(name)                                                                       \
    static Value builtin_##name(const Call *call)                                         \
    {                                                                                     \
        return checked(call, #name "() is not defined for %v", name(call->args[0].real)); \
    }

UNARY(acos)
UNARY(acosh)
UNARY(asin)
UNARY(asinh)
UNARY(atanh)
UNARY(cbrt)
UNARY(ceil)
UNARY(cos)
UNARY(cosh)
UNARY(floor)
UNARY(log)
UNARY(log10)
UNARY(round)
UNARY(sin)
UNARY(sinh)
UNARY(sqrt)
UNARY(tan)
UNARY(tanh)
UNARY(trunc)

/* For a result whose true value is not zero. */
static Value unless_vanished(const Call *call, double result)
{
    return result == 0.0 ? RAISE(call->meter, E_FLOAT, "the result is too small for a float")
                         : arithmetic_float(call->meter, result);
}

static Value builtin_exp(const Call *call)
{
    return unless_vanished(call, exp(call->args[0].real));
}

static Value builtin_atan2(const Call *call)
{
    return value_float(atan2(call->args[0].real, call->args[1].real));
}

static Value builtin_atan(const Call *call)
{
    const double y = call->args[0].real;
    if (call->count == 1) {
        return value_float(atan(y));
    }
    const Value angle = builtin_atan2(call);
    return y == 0.0 ? angle : unless_vanished(call, angle.real);
}

static Value builtin_floatstr(const Call *call)
{
    const int64_t wanted = call->args[1].integer;
    if (wanted < 0) {
        return RAISE(call->meter, E_INVARG, "floatstr() cannot give %v digits", call->args[1]);
    }
    char digits[DBL_MAX_10_EXP + MOST_DECIMALS + sizeof "-0."];
    const int size =
        snprintf(digits, sizeof digits, call_flag(call, 2, false) ? "%.*e" : "%.*f",
                 wanted > MOST_DECIMALS ? MOST_DECIMALS : (int)wanted, call->args[0].real);
    Builder out;
    builder_init(&out, call->meter);
    builder_add(&out, digits, size);
    return builder_finish(&out);
}

static bool read_coordinate(Meter *meter, Value point, Tcl_Size axis, bool allows_integer,
                            double *coordinate)
{
    if (axis >= point.list->length) {
        return REFUSE(meter, E_TYPE, "the point %v has too few coordinates", point);
    }
    const Value number = list_at(point.list, axis);
    if (number.type != TYPE_FLOAT && !(allows_integer && number.type == TYPE_INT)) {
        return REFUSE(meter, E_TYPE, "a coordinate cannot be %t", number);
    }
    *coordinate = number.type == TYPE_FLOAT ? number.real : (double)number.integer;
    return true;
}

/* How far the second argument lies from the first along an axis. */
static bool read_offset(const Call *call, Tcl_Size axis, bool allows_integer, double *offset)
{
    double from = 0.0;
    double to = 0.0;
    const bool is_read = read_coordinate(call->meter, call->args[0], axis, allows_integer, &from) &&
                         read_coordinate(call->meter, call->args[1], axis, allows_integer, &to);
    *offset = to - from;
    return is_read && meter_spend(call->meter, 1);
}

static Value builtin_distance(const Call *call)
{
    double sum = 0.0;
    for (Tcl_Size axis = 0; axis < call->args[0].list->length; axis++) {
        double offset = 0.0;
        if (!read_offset(call, axis, true, &offset)) {
            return VALUE_FAILED;
        }
        sum = fma(offset, offset, sum);
    }
    return arithmetic_float(call->meter, sqrt(sum));
}

static Value builtin_relative_heading(const Call *call)
{
    double offsets[DIMENSIONS];
    for (Tcl_Size axis = 0; axis < DIMENSIONS; axis++) {
        if (!read_offset(call, axis, false, &offsets[axis])) {
            return VALUE_FAILED;
        }
    }
    const double bearing = atan2(offsets[1], offsets[0]) * DEGREES_IN_RADIAN;
    const double ground = sqrt(offsets[0] * offsets[0] + offsets[1] * offsets[1]);
    const double elevation = atan2(offsets[2], ground) * DEGREES_IN_RADIAN;
    const Value heading = list_new(call->meter, 2);
    if (!value_failed(heading)) {
        list_push(heading.list, value_int((int64_t)(bearing < 0.0 ? bearing + 360.0 : bearing)));
        list_push(heading.list, value_int((int64_t)elevation));
    }
    return heading;
}

static const Builtin rows[] = {
    {{"acos", 1, 1, "f"}, builtin_acos, BUILTIN_PLAIN, "(x) The arc cosine, from 0 to pi."},
    {{"acosh", 1, 1, "f"}, builtin_acosh, BUILTIN_PLAIN, "(x) The inverse hyperbolic cosine."},
    {{"asin", 1, 1, "f"}, builtin_asin, BUILTIN_PLAIN, "(x) The arc sine, from -pi/2 to pi/2."},
    {{"asinh", 1, 1, "f"}, builtin_asinh, BUILTIN_PLAIN, "(x) The inverse hyperbolic sine."},
    {{"atan", 1, 2, "ff"},
     builtin_atan,
     BUILTIN_PLAIN,
     "(y, x) The arc tangent of `y`, or with `x` as `atan2`."},
    {{"atan2", 2, 2, "ff"},
     builtin_atan2,
     BUILTIN_PLAIN,
     "(y, x) The angle of the point (x, y), from -pi to pi."},
    {{"atanh", 1, 1, "f"}, builtin_atanh, BUILTIN_PLAIN, "(x) The inverse hyperbolic tangent."},
    {{"cbrt", 1, 1, "f"}, builtin_cbrt, BUILTIN_PLAIN, "(x) The cube root."},
    {{"ceil", 1, 1, "f"},
     builtin_ceil,
     BUILTIN_PLAIN,
     "(x) The nearest whole float that is not less."},
    {{"cos", 1, 1, "f"}, builtin_cos, BUILTIN_PLAIN, "(x) The cosine of an angle in radians."},
    {{"cosh", 1, 1, "f"}, builtin_cosh, BUILTIN_PLAIN, "(x) The hyperbolic cosine."},
    {{"distance", 2, 2, "ll"},
     builtin_distance,
     BUILTIN_PLAIN,
     "(from, to) The distance between two points, each a list of numbers."},
    {{"exp", 1, 1, "f"},
     builtin_exp,
     BUILTIN_PLAIN,
     "(x) e to the power `x`; `E_FLOAT` if that is too large or too small."},
    {{"floatstr", 2, 3, "fia"},
     builtin_floatstr,
     BUILTIN_PLAIN,
     "(x, digits, scientific) As text, with at most 21 digits after the point."},
    {{"floor", 1, 1, "f"},
     builtin_floor,
     BUILTIN_PLAIN,
     "(x) The nearest whole float that is not greater."},
    {{"log", 1, 1, "f"}, builtin_log, BUILTIN_PLAIN, "(x) The natural logarithm."},
    {{"log10", 1, 1, "f"}, builtin_log10, BUILTIN_PLAIN, "(x) The logarithm to base 10."},
    {{"relative_heading", 2, 2, "ll"},
     builtin_relative_heading,
     BUILTIN_PLAIN,
     "(from, to) The bearing and the elevation, in whole degrees, between two points of three "
     "floats."},
    {{"round", 1, 1, "f"},
     builtin_round,
     BUILTIN_PLAIN,
     "(x) The nearest whole float; a half goes away from zero."},
    {{"sin", 1, 1, "f"}, builtin_sin, BUILTIN_PLAIN, "(x) The sine of an angle in radians."},
    {{"sinh", 1, 1, "f"}, builtin_sinh, BUILTIN_PLAIN, "(x) The hyperbolic sine."},
    {{"sqrt", 1, 1, "f"}, builtin_sqrt, BUILTIN_PLAIN, "(x) The square root."},
    {{"tan", 1, 1, "f"}, builtin_tan, BUILTIN_PLAIN, "(x) The tangent of an angle in radians."},
    {{"tanh", 1, 1, "f"}, builtin_tanh, BUILTIN_PLAIN, "(x) The hyperbolic tangent."},
    {{"trunc", 1, 1, "f"},
     builtin_trunc,
     BUILTIN_PLAIN,
     "(x) The nearest whole float towards zero."},
};

FAMILY(floats, "Floats");
