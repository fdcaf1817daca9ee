/* Equality, order and membership. Each gives a MOO integer, or VALUE_FAILED. */
#ifndef MOO_COMPARE_H
#define MOO_COMPARE_H

#include "value/value.h"

/* 1 or 0. `==` ignores case and equal() does not. */
Value compare_equal(Meter *meter, Value left, Value right, bool case_matters);

/* Negative, zero or positive, for `<` and its kin. */
Value compare_order(Meter *meter, Value left, Value right);

/* The position, from 1, of an element of a list or a value of a map; else 0. */
Value compare_position(Meter *meter, Value item, Value collection, bool case_matters);

/* The `in` operator, which also finds a string in a string. */
Value compare_in(Meter *meter, Value item, Value container);

#endif
