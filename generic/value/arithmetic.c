#include "value/arithmetic.h"

#include "value/list.h"
#include "value/meter.h"

#include <math.h>

static const Type numbers[] = {TYPE_INT, TYPE_FLOAT, TYPE_NONE};

static const Type addends[] = {TYPE_INT, TYPE_FLOAT, TYPE_STR, TYPE_NONE};

static bool is_number(Value value)
{
    return value.type == TYPE_INT || value.type == TYPE_FLOAT;
}

static bool is_addend(Value value)
{
    return is_number(value) || value.type == TYPE_STR;
}

Value arithmetic_float(Meter *meter, double real)
{
    return isfinite(real) ? value_float(real)
                          : RAISE(meter, E_FLOAT, "the result is too large or not a number");
}

static Value by_zero(Meter *meter, Value dividend)
{
    return RAISE(meter, E_DIV, "cannot divide %v by zero", dividend);
}

static Value int_power(Meter *meter, int64_t base, int64_t exponent)
{
    if (exponent < 0) {
        /* Both servers get the sign for -1 backwards, and code may rely on them. */
        return base == 0    ? by_zero(meter, value_int(1))
               : base == -1 ? value_int(exponent % 2 != 0 ? 1 : -1)
                            : value_int(base == 1);
    }
    int64_t result = 1;
    for (; exponent != 0; exponent /= 2) {
        result = exponent % 2 != 0 ? wrapping_multiply(result, base) : result;
        base = wrapping_multiply(base, base);
    }
    return value_int(result);
}

static Value int_divide(Meter *meter, int64_t left, int64_t right)
{
    if (right == -1) {
        /* ToastStunt's least integer is -INT64_MAX, and it leaves that as it is. */
        return value_int(left <= -INT64_MAX ? left : -left);
    }
    return right == 0 ? by_zero(meter, value_int(left)) : value_int(left / right);
}

static Value int_modulo(Meter *meter, int64_t left, int64_t right)
{
    if (right == 0) {
        return by_zero(meter, value_int(left));
    }
    return value_int(right == -1 ? 0 : wrapping_add(left % right, right) % right);
}

static Value int_shift(Meter *meter, Arithmetic direction, int64_t bits, int64_t distance)
{
    if (distance < 0 || distance > 64) {
        return RAISE(meter, E_INVARG, "cannot shift by %v bits", value_int(distance));
    }
    if (distance == 64) {
        return value_int(0);
    }
    return value_int((int64_t)(direction == ARITHMETIC_LEFT ? (uint64_t)bits << distance
                                                            : (uint64_t)bits >> distance));
}

static Value on_ints(Meter *meter, Arithmetic operation, int64_t left, int64_t right)
{
    switch (operation) {
    case ARITHMETIC_ADD:
        return value_int(wrapping_add(left, right));
    case ARITHMETIC_SUBTRACT:
        return value_int(wrapping_subtract(left, right));
    case ARITHMETIC_MULTIPLY:
        return value_int(wrapping_multiply(left, right));
    case ARITHMETIC_DIVIDE:
        return int_divide(meter, left, right);
    case ARITHMETIC_MODULO:
        return int_modulo(meter, left, right);
    case ARITHMETIC_POWER:
        return int_power(meter, left, right);
    case ARITHMETIC_AND:
        return value_int(left & right);
    case ARITHMETIC_OR:
        return value_int(left | right);
    case ARITHMETIC_XOR:
        return value_int(left ^ right);
    default:
        return int_shift(meter, operation, left, right);
    }
}

static Value on_floats(Meter *meter, Arithmetic operation, double left, double right)
{
    if (right == 0.0 && (operation == ARITHMETIC_DIVIDE || operation == ARITHMETIC_MODULO)) {
        return by_zero(meter, value_float(left));
    }
    switch (operation) {
    case ARITHMETIC_ADD:
        return arithmetic_float(meter, left + right);
    case ARITHMETIC_SUBTRACT:
        return arithmetic_float(meter, left - right);
    case ARITHMETIC_MULTIPLY:
        return arithmetic_float(meter, left * right);
    case ARITHMETIC_DIVIDE:
        return arithmetic_float(meter, left / right);
    case ARITHMETIC_MODULO:
        return arithmetic_float(meter, fmod(fmod(left, right) + right, right));
    default:
        return arithmetic_float(meter, pow(left, right));
    }
}

static Value mismatch(Meter *meter, Arithmetic operation, Value left, Value right)
{
    static const char *const complaints[] = {[ARITHMETIC_SUBTRACT] = "cannot subtract: %t - %t",
                                             [ARITHMETIC_MULTIPLY] = "cannot multiply %t by %t",
                                             [ARITHMETIC_DIVIDE] = "cannot divide %t by %t",
                                             [ARITHMETIC_MODULO] = "cannot divide %t by %t"};
    if (operation == ARITHMETIC_ADD) {
        const Type *const expected = is_addend(left)    ? fault_expect(left.type)
                                     : is_addend(right) ? fault_expect(right.type)
                                                        : addends;
        return RAISE_MISMATCH(meter, expected, is_addend(left) ? right : left,
                              "cannot add %t and %t", left, right);
    }
    if (operation == ARITHMETIC_POWER) {
        return RAISE(meter, E_TYPE, "cannot raise %t to the power of %t", left, right);
    }
    if (operation > ARITHMETIC_POWER) {
        return RAISE_MISMATCH(meter, fault_expect(TYPE_INT), left.type == TYPE_INT ? right : left,
                              "a bit operator needs integers, not %t and %t", left, right);
    }
    return RAISE_MISMATCH(meter, numbers, is_number(left) ? right : left, complaints[operation],
                          left, right);
}

static Value on_numbers(Meter *meter, Arithmetic operation, Value left, Value right)
{
    if (left.type == TYPE_INT && right.type == TYPE_INT) {
        return on_ints(meter, operation, left.integer, right.integer);
    }
    if (left.type == TYPE_FLOAT && right.type == TYPE_FLOAT && operation <= ARITHMETIC_POWER) {
        return on_floats(meter, operation, left.real, right.real);
    }
    if (left.type == TYPE_FLOAT && right.type == TYPE_INT && operation == ARITHMETIC_POWER) {
        return on_floats(meter, operation, left.real, (double)right.integer);
    }
    return mismatch(meter, operation, left, right);
}

bool arithmetic_apply(Meter *meter, Arithmetic operation, Value *left, Value right)
{
    if (operation == ARITHMETIC_ADD && left->type == TYPE_STR && right.type == TYPE_STR) {
        return text_append(meter, left, right.text);
    }
    if (operation == ARITHMETIC_ADD && left->type == TYPE_LIST) {
        return right.type == TYPE_LIST ? list_extend(meter, left, right.list)
                                       : list_append(meter, left, value_retain(right));
    }
    const Value result = on_numbers(meter, operation, *left, right);
    if (value_failed(result)) {
        return false;
    }
    *left = result;
    return true;
}

Value arithmetic_negate(Meter *meter, Value operand)
{
    if (!is_number(operand)) {
        return RAISE_MISMATCH(meter, numbers, operand, "cannot negate %t", operand);
    }
    return operand.type == TYPE_INT ? value_int(wrapping_subtract(0, operand.integer))
                                    : value_float(-operand.real);
}

Value arithmetic_complement(Meter *meter, Value operand)
{
    if (operand.type != TYPE_INT) {
        return RAISE_MISMATCH(meter, fault_expect(TYPE_INT), operand,
                              "a bit operator needs an integer, not %t", operand);
    }
    return value_int(~operand.integer);
}
