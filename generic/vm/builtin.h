/* What a built-in function is to the VM: one row of a table. */
#ifndef MOO_BUILTIN_H
#define MOO_BUILTIN_H

#include "syntax/functions.h"
#include "value/meter.h"

typedef struct Task Task;

/* The arguments have been checked against the signature. */
typedef struct {
    Task *task;
    Meter *meter;
    Value *args;
    Tcl_Size count;
    Tcl_Size function; /* its number, for tracebacks */
    bool is_unwinding; /* it only finishes its work, while an error passes through */
} Call;

/* Gives the result, or VALUE_FAILED with a fault in the meter. */
typedef Value BuiltinProc(const Call *call);

/* The rest of a function that has called a verb, which gave `result`: see call_verb.h. */
typedef Value Continuation(const Call *call, Value result);

typedef enum {
    BUILTIN_PLAIN,
    /*
     * Its result is its first argument, edited: it works on `&args[0]` and takes that on success.
     * The VM then lends it the only reference where it can, as in `l = listappend(l, x)`.
     */
    BUILTIN_EDITS
} BuiltinStyle;

typedef struct {
    Signature signature;
    BuiltinProc *proc;
    BuiltinStyle style;
    const char *summary; /* its entry in the manual: "(parameters) what it does" */
} Builtin;

typedef struct {
    const char *title;
    const Builtin *rows;
    Tcl_Size count;
} BuiltinFamily;

/* An optional argument that counts by its truth. */
static inline bool call_flag(const Call *call, Tcl_Size index, bool fallback)
{
    return index < call->count ? value_is_true(call->args[index]) : fallback;
}

/* An optional argument that is an integer or an object. */
static inline int64_t call_int(const Call *call, Tcl_Size index, int64_t fallback)
{
    return index < call->count ? call->args[index].integer : fallback;
}

/* The result of a BUILTIN_EDITS function. */
static inline Value call_edited(const Call *call, bool succeeded)
{
    return succeeded ? value_take(&call->args[0]) : VALUE_FAILED;
}

#endif
