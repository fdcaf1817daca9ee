/*
 * Floats to and from decimal digits, for the everyday ones that a single exact multiplication or
 * division converts. The answers are those of the C library, to which the rest are left.
 */
#ifndef MOO_DECIMAL_H
#define MOO_DECIMAL_H

#include "value/base.h"

/* The number `digits` / 10 ^ `places`. */
typedef struct {
    uint64_t digits;
    int places;
} Decimal;

/* False unless the nearest float is quickly found. */
bool decimal_to_float(Decimal decimal, double *real);

/*
 * The magnitude rounded to 15 significant digits, without zeroes at the end of its fraction. False
 * unless that is quickly found, which it never is where "%.15g" would show an exponent.
 */
bool decimal_from_float(double real, Decimal *decimal);

#endif
