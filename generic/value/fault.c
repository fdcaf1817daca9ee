#include "value/fault.h"

#include "value/list.h"
#include "value/meter.h"
#include "value/print.h"
#include "value/text.h"

#include <string.h>

enum {
    SHOWN_BYTES = 60,
    RAISED_BYTES = 65536
};

void fault_clear(Fault *fault)
{
    if (fault->code.type == TYPE_NONE) {
        return;
    }
    value_release(value_take(&fault->code));
    value_release(value_take(&fault->message));
    value_release(value_take(&fault->datum));
    value_release(value_take(&fault->cause));
    for (int i = 0; i < FAULT_OPERANDS; i++) {
        value_release(value_take(&fault->operands.items[i]));
    }
    fault->limit = LIMIT_NONE;
    fault->expected = NULL;
    fault->names_member = false;
    fault->format = NULL;
}

Value fault_raise(Meter *meter, ErrorCode code, const char *format, const Value *operands)
{
    Fault *const fault = &meter->fault;
    fault_clear(fault);
    fault->code = value_err(code);
    fault->format = format;
    for (int i = 0; i < FAULT_OPERANDS && operands[i].type != TYPE_NONE; i++) {
        fault->operands.items[i] = value_retain(operands[i]);
    }
    return VALUE_FAILED;
}

Value fault_mismatch(Meter *meter, const Type *expected, Type got, const char *format,
                     const Value *operands)
{
    fault_raise(meter, E_TYPE, format, operands);
    meter->fault.expected = expected;
    meter->fault.got = got;
    return VALUE_FAILED;
}

Value fault_stop(Meter *meter, Limit limit, const char *format, const Value *operands)
{
    fault_raise(meter, E_QUOTA, format, operands);
    meter->fault.limit = limit;
    return VALUE_FAILED;
}

Value fault_missing(Meter *meter, ErrorCode code, Value holder, Value name)
{
    RAISE(meter, code, NULL, holder, name);
    meter->fault.names_member = true;
    return VALUE_FAILED;
}

Value fault_custom(Meter *meter, Value code, TAKEN Value message, TAKEN Value datum)
{
    Fault *const fault = &meter->fault;
    value_retain(code);
    fault_clear(fault);
    fault->code = code;
    fault->message = message;
    fault->datum = datum;
    return VALUE_FAILED;
}

const Type *fault_expect(Type type)
{
    static const Type lists[][2] = {{TYPE_INT, TYPE_NONE},  {TYPE_OBJ, TYPE_NONE},
                                    {TYPE_STR, TYPE_NONE},  {TYPE_ERR, TYPE_NONE},
                                    {TYPE_LIST, TYPE_NONE}, {TYPE_FLOAT, TYPE_NONE},
                                    {TYPE_MAP, TYPE_NONE},  {TYPE_ANON, TYPE_NONE},
                                    {TYPE_WAIF, TYPE_NONE}, {TYPE_BOOL, TYPE_NONE}};
    Tcl_Size i = 0;
    while (i < COUNT_OF(lists) - 1 && lists[i][0] != type) {
        i++;
    }
    return lists[i];
}

static void add_mismatch(Builder *out, const Fault *fault)
{
    builder_add_c(out, " (expected ");
    for (const Type *type = fault->expected; *type != TYPE_NONE; type++) {
        if (type != fault->expected) {
            builder_add_c(out, type[1] == TYPE_NONE ? " or " : ", ");
        }
        builder_add_c(out, type_name(*type));
    }
    builder_add_c(out, "; got ");
    builder_add_c(out, type_name(fault->got));
    builder_add_c(out, ")");
}

static void add_member(Builder *out, const Fault *fault)
{
    const ErrorCode code = (ErrorCode)fault->code.integer;
    const Value holder = fault->operands.items[0];
    const bool has_holder = holder.type != TYPE_OBJ || holder.integer != NOTHING;
    builder_add_c(out, ": ");
    if (has_holder) {
        print_shortened(out, holder, RAISED_BYTES);
        builder_add_c(out, code == E_PROPNF ? "." : ":");
    }
    print_plain(out, fault->operands.items[1]);
    builder_add_c(out, has_holder && code == E_VERBNF ? "()" : "");
}

Value fault_message(const Meter *meter)
{
    const Fault *const fault = &meter->fault;
    if (fault->message.type != TYPE_NONE) {
        return value_retain(fault->message);
    }
    const Value plain = meter->commons->error_messages[fault->code.integer];
    if (fault->expected == NULL && !fault->names_member) {
        return value_retain(plain);
    }
    Builder out;
    builder_init(&out, NULL);
    builder_add_text(&out, plain.text);
    if (fault->names_member) {
        add_member(&out, fault);
    } else {
        add_mismatch(&out, fault);
    }
    return builder_finish(&out);
}

Value fault_datum(const Fault *fault)
{
    if (fault->datum.type != TYPE_NONE) {
        return value_retain(fault->datum);
    }
    if (fault->names_member) {
        return LIST_OF(value_retain(fault->operands.items[0]),
                       value_retain(fault->operands.items[1]));
    }
    if (fault->expected == NULL) {
        return value_int(0);
    }
    Value types[16];
    Tcl_Size count = 0;
    for (; fault->expected[count] != TYPE_NONE; count++) {
        types[count] = value_int(fault->expected[count]);
    }
    return LIST_OF(list_of(count, types), value_int(type_number(fault->got)));
}

static void add_operand(Builder *out, char style, Value operand)
{
    if (style == 't') {
        const char *const name = type_name(operand.type);
        builder_add_c(out, strchr("aeiou", name[0]) != NULL ? "an " : "a ");
        builder_add_c(out, name);
    } else if (style == 's') {
        print_plain(out, operand);
    } else {
        print_shortened(out, operand, SHOWN_BYTES);
    }
}

Value fault_explain(const Meter *meter)
{
    const Fault *const fault = &meter->fault;
    if (fault->format == NULL) {
        return fault_message(meter);
    }
    Builder out;
    builder_init(&out, NULL);
    if (fault->limit == LIMIT_NONE) {
        builder_add_c(&out, error_message((ErrorCode)fault->code.integer));
        builder_add_c(&out, ": ");
    }
    int used = 0;
    for (const char *at = fault->format; *at != '\0'; at++) {
        if (at[0] == '%' && at[1] != '\0' && strchr("vst", at[1]) != NULL &&
            used < FAULT_OPERANDS) {
            add_operand(&out, *++at, fault->operands.items[used++]);
        } else {
            builder_add(&out, at, 1);
        }
    }
    return builder_finish(&out);
}

Tcl_Obj *fault_new_error_code(const Fault *fault)
{
    static const char *const limits[] = {[LIMIT_TICKS] = "ticks",
                                         [LIMIT_SECONDS] = "seconds",
                                         [LIMIT_MEMORY] = "memory",
                                         [LIMIT_NESTING] = "nesting",
                                         [LIMIT_HOST] = "host"};
    if (fault->limit != LIMIT_NONE) {
        return Tcl_ObjPrintf("MOO LIMIT %s", limits[fault->limit]);
    }
    if (fault->code.type == TYPE_ERR) {
        return Tcl_ObjPrintf("MOO %s", error_name((ErrorCode)fault->code.integer));
    }
    Builder out;
    builder_init(&out, NULL);
    print_shortened(&out, fault->code, RAISED_BYTES);
    const Value literal = builder_finish(&out);
    Tcl_Obj *const code = Tcl_NewStringObj("MOO RAISE", -1);
    Tcl_ListObjAppendElement(NULL, code, literal.text);
    value_release(literal);
    return code;
}

int fault_to_interp(Meter *meter, Tcl_Interp *interp)
{
    if (meter->fault.limit != LIMIT_HOST) {
        const Value explanation = fault_explain(meter);
        Tcl_SetObjResult(interp, explanation.text);
        Tcl_SetObjErrorCode(interp, fault_new_error_code(&meter->fault));
        value_release(explanation);
    }
    fault_clear(&meter->fault);
    return TCL_ERROR;
}
