/*
 * Why an operation failed: a MOO error, or a limit that MOO code cannot catch.
 *
 * Most errors are caught and never read, so raising one only records its parts. Two texts can be
 * made from them later: the server's own message, which MOO code sees, and our explanation with
 * the particulars, which Tcl sees.
 */
#ifndef MOO_FAULT_H
#define MOO_FAULT_H

#include "value/value.h"

typedef enum {
    LIMIT_NONE,
    LIMIT_TICKS,
    LIMIT_SECONDS,
    LIMIT_MEMORY,
    LIMIT_NESTING,
    LIMIT_HOST /* `interp limit` or `interp cancel`; the interpreter holds the error */
} Limit;

enum {
    FAULT_OPERANDS = 4
};

typedef struct {
    Value items[FAULT_OPERANDS];
} Operands;

typedef struct {
    Limit limit;
    Value code;           /* what was raised; need not be an error */
    Value message, datum; /* TYPE_NONE unless given, as by raise() */
    Value cause;          /* for E_EXEC from the host: its {errorCode, errorInfo} */
    const Type *expected; /* for a mismatch that the server spells out; ends with TYPE_NONE */
    Type got;
    bool names_member; /* the operands are an object and the name that it lacks */
    const char *format;
    Operands operands;
} Fault;

/*
 * Raises an error and gives VALUE_FAILED. The format is a string constant that says what went
 * wrong; each of these in it uses up one of the Values that follow:
 *     %v  its literal, shortened      %s  as tostr() has it      %t  its type: "an integer"
 */
#define RAISE(meter, code, ...) fault_raise(meter, code, FAULT_PARTS(__VA_ARGS__, VALUE_NONE))

/* As RAISE, for E_TYPE where the server lists the types that it `expected`. */
#define RAISE_MISMATCH(meter, expected, got, ...) \
    fault_mismatch(meter, expected, (got).type, FAULT_PARTS(__VA_ARGS__, VALUE_NONE))

/* As RAISE, for a limit. */
#define STOP(meter, limit, ...) fault_stop(meter, limit, FAULT_PARTS(__VA_ARGS__, VALUE_NONE))

/* The same three for a function that returns bool; they give false. */
#define REFUSE(...) ((void)RAISE(__VA_ARGS__), false)
#define REFUSE_MISMATCH(...) ((void)RAISE_MISMATCH(__VA_ARGS__), false)
#define HALT(...) ((void)STOP(__VA_ARGS__), false)

#define FAULT_PARTS(format, ...)              \
    format, (const Value[FAULT_OPERANDS + 1]) \
    {                                         \
        __VA_ARGS__                           \
    }

Value fault_raise(Meter *meter, ErrorCode code, const char *format, const Value *operands);
Value fault_mismatch(Meter *meter, const Type *expected, Type got, const char *format,
                     const Value *operands);
Value fault_stop(Meter *meter, Limit limit, const char *format, const Value *operands);

/* E_VARNF, E_PROPNF or E_VERBNF, whose message and value name what is missing. */
Value fault_missing(Meter *meter, ErrorCode code, Value holder, Value name);

/* Raises anything, with the message and value that MOO code is to see. */
Value fault_custom(Meter *meter, Value code, TAKEN Value message, TAKEN Value datum);

/* The list of one expected type, for RAISE_MISMATCH. */
const Type *fault_expect(Type type);

void fault_clear(Fault *fault);

/* The second and third elements of a caught error. */
Value fault_message(const Meter *meter);
Value fault_datum(const Fault *fault);

/* What went wrong, with the particulars. */
Value fault_explain(const Meter *meter);

/* A new list such as {MOO E_RANGE} or {MOO LIMIT ticks}. */
Tcl_Obj *fault_new_error_code(const Fault *fault);

/* Moves the fault into the interpreter as its result and errorCode, and gives TCL_ERROR. */
int fault_to_interp(Meter *meter, Tcl_Interp *interp);

#endif
