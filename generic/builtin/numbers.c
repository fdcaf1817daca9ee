/* Functions of integers and floats alike. */
#include "builtin/families.h"

#include "value/arithmetic.h"
#include "value/map.h"

#include <math.h>

static Value builtin_abs(const Call *call)
{
    const Value number = call->args[0];
    if (number.type == TYPE_FLOAT) {
        return value_float(fabs(number.real));
    }
    return number.integer < 0 ? arithmetic_negate(call->meter, number) : number;
}

/* The first argument that no other is beyond, in the direction of `sign`. */
static Value extreme(const Call *call, int sign)
{
    Value best = call->args[0];
    for (Tcl_Size i = 1; i < call->count; i++) {
        const Value number = call->args[i];
        if (number.type != best.type) {
            return RAISE(call->meter, E_TYPE, "cannot order %t and %t", best, number);
        }
        best = map_compare_keys(number, best) == sign ? number : best;
    }
    return best;
}

static Value builtin_max(const Call *call)
{
    return extreme(call, 1);
}

static Value builtin_min(const Call *call)
{
    return extreme(call, -1);
}

static const Builtin rows[] = {
    {{"abs", 1, 1, "n"}, builtin_abs, BUILTIN_PLAIN, "(number) Its magnitude."},
    {{"max", 1, ANY_NUMBER, "n"},
     builtin_max,
     BUILTIN_PLAIN,
     "(number, ...) The greatest; all must be of one type."},
    {{"min", 1, ANY_NUMBER, "n"},
     builtin_min,
     BUILTIN_PLAIN,
     "(number, ...) The least; all must be of one type."},
};

FAMILY(numbers, "Numbers");
