#include "value/print.h"

#include "value/decimal.h"
#include "value/meter.h"
#include "value/waif.h"
#include "value/walk.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The most digits that a float is given. */
typedef enum {
    PRECISION_SERVER = DBL_DIG,
    PRECISION_EXACT = DBL_DECIMAL_DIG
} Precision;

static void print_decimal(Builder *out, Decimal decimal, bool is_negative)
{
    char text[32];
    char *const end = text + sizeof text;
    char *at = end;
    if (decimal.places == 0) {
        *--at = '0';
    }
    for (int i = 0; i <= decimal.places || decimal.digits != 0; i++) {
        if (i == decimal.places) {
            *--at = '.';
        }
        *--at = (char)('0' + decimal.digits % 10);
        decimal.digits /= 10;
    }
    if (is_negative) {
        *--at = '-';
    }
    builder_add(out, at, (Tcl_Size)(end - at));
}

static void print_float(Builder *out, double real, Precision most)
{
    Decimal decimal;
    double read_back = 0;
    if (decimal_from_float(real, &decimal) &&
        (most == PRECISION_SERVER ||
         (decimal_to_float(decimal, &read_back) && read_back == fabs(real)))) {
        print_decimal(out, decimal, signbit(real) != 0);
        return;
    }
    char digits[32];
    int size = 0;
    int precision = PRECISION_SERVER;
    do {
        size = snprintf(digits, sizeof digits, "%.*g", precision, real);
    } while (precision++ < (int)most && strtod(digits, NULL) != real);
    builder_add(out, digits, size);
    if (strpbrk(digits, ".e") == NULL) {
        builder_add_c(out, ".0");
    }
}

void print_plain(Builder *out, Value value)
{
    switch (value.type) {
    case TYPE_STR:
        builder_add_text(out, value.text);
        break;
    case TYPE_OBJ:
        builder_add_c(out, "#");
        builder_add_int(out, value.integer);
        break;
    case TYPE_INT:
        builder_add_int(out, value.integer);
        break;
    case TYPE_FLOAT:
        print_float(out, value.real, PRECISION_SERVER);
        break;
    case TYPE_ERR:
        builder_add_c(out, error_message((ErrorCode)value.integer));
        break;
    case TYPE_BOOL:
        builder_add_c(out, value.integer != 0 ? "true" : "false");
        break;
    case TYPE_LIST:
        builder_add_c(out, "{list}");
        break;
    case TYPE_MAP:
        builder_add_c(out, "[map]");
        break;
    case TYPE_ANON:
        builder_add_c(out, "*anonymous*");
        break;
    case TYPE_WAIF:
        builder_add_c(out, "[[waif]]");
        break;
    default:
        builder_add_c(out, "None");
        break;
    }
}

/* Stops early once the builder has `stop` bytes. */
static void print_quoted(Builder *out, Tcl_Obj *text, Tcl_Size stop)
{
    const char *at = text_bytes(text);
    builder_add_c(out, "\"");
    while (*at != '\0' && !out->failed && out->size <= stop) {
        const Tcl_Size run = (Tcl_Size)strcspn(at, "\"\\");
        if (run > stop - out->size) {
            builder_add(out, at, stop - out->size + 1);
            return;
        }
        builder_add(out, at, run);
        at += run;
        if (*at != '\0') {
            builder_add_c(out, *at++ == '"' ? "\\\"" : "\\\\");
        }
    }
    builder_add_c(out, "\"");
}

static void print_step(Builder *out, const Step *step, Tcl_Size stop, Precision precision)
{
    const Value value = step->value;
    if (step->holder == TYPE_MAP && step->position % 2 == 1) {
        builder_add_c(out, " -> ");
    } else if (step->position > 0) {
        builder_add_c(out, ", ");
    }
    if (step->kind == STEP_OPEN) {
        builder_add_c(out, value.type == TYPE_LIST ? "{" : "[");
    } else if (step->kind == STEP_CLOSE) {
        builder_add_c(out, value.type == TYPE_LIST ? "}" : "]");
    } else if (value.type == TYPE_INT) {
        builder_add_int(out, value.integer);
    } else if (value.type == TYPE_STR) {
        print_quoted(out, value.text, stop);
    } else if (value.type == TYPE_FLOAT) {
        print_float(out, value.real, precision);
    } else if (value.type == TYPE_ERR) {
        builder_add_c(out, error_name((ErrorCode)value.integer));
    } else if (value.type == TYPE_WAIF) {
        builder_add_c(out, "[[class = #");
        builder_add_int(out, value.waif->class_);
        builder_add_c(out, ", owner = #");
        builder_add_int(out, value.waif->owner);
        builder_add_c(out, "]]");
    } else {
        print_plain(out, value);
    }
}

static void print_until(Builder *out, Value value, Tcl_Size stop, Precision precision)
{
    Walk walk;
    walk_begin(&walk, value);
    while (!out->failed && out->size <= stop) {
        const Step step = walk_next(&walk);
        if (step.kind == STEP_END) {
            break;
        }
        print_step(out, &step, stop, precision);
        if (out->meter != NULL && !out->failed && !meter_spend(out->meter, 1)) {
            out->failed = true;
        }
    }
    walk_end(&walk);
}

void print_literal(Builder *out, Value value)
{
    print_until(out, value, TCL_SIZE_MAX - 1, PRECISION_SERVER);
}

void print_exact_literal(Builder *out, Value value)
{
    print_until(out, value, TCL_SIZE_MAX - 1, PRECISION_EXACT);
}

void print_shortened(Builder *out, Value value, Tcl_Size size)
{
    const Tcl_Size stop = out->size + size;
    print_until(out, value, stop, PRECISION_SERVER);
    if (out->size > stop) {
        out->size = stop;
        while ((out->bytes[out->size] & 0xC0) == 0x80 && out->size > stop - size) {
            out->size--;
        }
        builder_add_c(out, "...");
    }
}

Value value_to_literal(Meter *meter, Value value)
{
    Builder out;
    builder_init(&out, meter);
    print_literal(&out, value);
    return builder_finish(&out);
}

Value value_to_exact_literal(Meter *meter, Value value)
{
    Builder out;
    builder_init(&out, meter);
    print_exact_literal(&out, value);
    return builder_finish(&out);
}

Digits print_digits(int64_t number)
{
    Digits digits;
    (void)snprintf(digits.text, sizeof digits.text, "%lld", (long long)number);
    return digits;
}
