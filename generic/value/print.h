/* Values as text. */
#ifndef MOO_PRINT_H
#define MOO_PRINT_H

#include "value/builder.h"

/* As tostr() has it. */
void print_plain(Builder *out, Value value);

/* As toliteral() has it. */
void print_literal(Builder *out, Value value);

/* The same, but a float has as many digits as it needs to be read back unchanged. */
void print_exact_literal(Builder *out, Value value);

/* The literal, cut short with "..." after about `size` bytes. */
void print_shortened(Builder *out, Value value, Tcl_Size size);

Value value_to_literal(Meter *meter, Value value);
Value value_to_exact_literal(Meter *meter, Value value);

/* For Tcl_ObjPrintf's "%s": its widest number is a long, which has 32 bits on Windows. */
typedef struct {
    char text[sizeof "-9223372036854775808"];
} Digits;

Digits print_digits(int64_t number);

#endif
