/* The arithmetic and bit operators, with ToastStunt's results. Integers wrap around at 64 bits. */
#ifndef MOO_ARITHMETIC_H
#define MOO_ARITHMETIC_H

#include "value/value.h"

typedef enum {
    ARITHMETIC_ADD,
    ARITHMETIC_SUBTRACT,
    ARITHMETIC_MULTIPLY,
    ARITHMETIC_DIVIDE,
    ARITHMETIC_MODULO,
    ARITHMETIC_POWER,
    ARITHMETIC_AND,
    ARITHMETIC_OR,
    ARITHMETIC_XOR,
    ARITHMETIC_LEFT,
    ARITHMETIC_RIGHT
} Arithmetic;

static inline int64_t wrapping_add(int64_t left, int64_t right)
{
    return (int64_t)((uint64_t)left + (uint64_t)right);
}

static inline int64_t wrapping_subtract(int64_t left, int64_t right)
{
    return (int64_t)((uint64_t)left - (uint64_t)right);
}

static inline int64_t wrapping_multiply(int64_t left, int64_t right)
{
    return (int64_t)((uint64_t)left * (uint64_t)right);
}

/* Replaces `*left` by the result; `+` extends an unshared string or list in place. */
bool arithmetic_apply(Meter *meter, Arithmetic operation, Value *left, Value right);

Value arithmetic_negate(Meter *meter, Value operand);
Value arithmetic_complement(Meter *meter, Value operand);

/* A float result, or E_FLOAT if it is not finite. */
Value arithmetic_float(Meter *meter, double real);

#endif
