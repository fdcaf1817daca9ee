#include "value/decimal.h"

#include <float.h>
#include <math.h>

/* All that a float holds exactly. */
static const double powers_of_ten[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                       1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                       1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

bool decimal_to_float(Decimal decimal, double *real)
{
    /* Both operands are exact, so the quotient is rounded once, unless registers are wider. */
    if (FLT_EVAL_METHOD != 0 || decimal.digits > UINT64_C(1) << DBL_MANT_DIG ||
        decimal.places >= COUNT_OF(powers_of_ten)) {
        return false;
    }
    *real = (double)decimal.digits / powers_of_ten[decimal.places];
    return true;
}

static inline void drop_zeroes(Decimal *decimal, int count, uint64_t power)
{
    if (decimal->places >= count && decimal->digits % power == 0) {
        *decimal = (Decimal){decimal->digits / power, decimal->places - count};
    }
}

bool decimal_from_float(double real, Decimal *decimal)
{
    const double magnitude = fabs(real);
    if (!(magnitude >= 1e-4 && magnitude < 1e14)) {
        *decimal = (Decimal){0, 0};
        return magnitude == 0;
    }
    int places = magnitude < 1e6 ? 9 : 1;
    while (magnitude * powers_of_ten[places] < 1e14) {
        places++;
    }
    const double scaled = magnitude * powers_of_ten[places];
    const int64_t whole = (int64_t)scaled;
    const double rest = scaled - (double)whole;
    *decimal = (Decimal){(uint64_t)whole + (rest > 0.5), places};
    drop_zeroes(decimal, 8, 100000000);
    drop_zeroes(decimal, 4, 10000);
    drop_zeroes(decimal, 2, 100);
    drop_zeroes(decimal, 1, 10);
    /* Rounding the product may have brought it onto a half, but never across one. */
    return rest != 0.5;
}
