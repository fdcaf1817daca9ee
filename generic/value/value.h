/*
 * A MOO value is a tag and a payload: 16 bytes, passed by value. MOO has types and Tcl does not,
 * so the type travels in the tag and is never read from a Tcl_Obj.
 *
 * Strings, lists and maps are counted, and immutable to anyone who can see them. A function that
 * edits one takes a `Value *`: it works in place when that is the only reference, replaces it by
 * a copy otherwise, and leaves it as it was when it fails.
 */
#ifndef MOO_VALUE_H
#define MOO_VALUE_H

#include "value/base.h"

/*
 * The low bits are typeof()'s numbers, and the whole is the order of map keys of different types.
 * It fills its word, so that a Value is two plain words with no padding to be masked.
 */
typedef enum WORD_SIZED {
    TYPE_COUNTED = 0x80,
    TYPE_INT = 0,
    TYPE_OBJ = 1,
    TYPE_STR = 2 | TYPE_COUNTED,
    TYPE_ERR = 3,
    TYPE_LIST = 4 | TYPE_COUNTED,
    TYPE_CLEAR = 5,   /* a property that inherits its value */
    TYPE_NONE = 6,    /* an unassigned variable */
    TYPE_FAILED = 7,  /* no result: the meter's fault says why */
    TYPE_PENDING = 8, /* no result yet: a built-in function called a verb or suspended */
    TYPE_FLOAT = 9,
    TYPE_MAP = 10 | TYPE_COUNTED,
    TYPE_ANON = 12 | TYPE_COUNTED,
    TYPE_WAIF = 13 | TYPE_COUNTED,
    TYPE_BOOL = 14
} Type;

#define MOO_ERRORS(X)                             \
    X(E_NONE, "No error")                         \
    X(E_TYPE, "Type mismatch")                    \
    X(E_DIV, "Division by zero")                  \
    X(E_PERM, "Permission denied")                \
    X(E_PROPNF, "Property not found")             \
    X(E_VERBNF, "Verb not found")                 \
    X(E_VARNF, "Variable not found")              \
    X(E_INVIND, "Invalid indirection")            \
    X(E_RECMOVE, "Recursive move")                \
    X(E_MAXREC, "Too many verb calls")            \
    X(E_RANGE, "Range error")                     \
    X(E_ARGS, "Incorrect number of arguments")    \
    X(E_NACC, "Move refused by destination")      \
    X(E_INVARG, "Invalid argument")               \
    X(E_QUOTA, "Resource limit exceeded")         \
    X(E_FLOAT, "Floating-point arithmetic error") \
    X(E_FILE, "File error")                       \
    X(E_EXEC, "Exec error")                       \
    X(E_INTRPT, "Interrupted")

typedef enum {
#define X(name, message) name,
    MOO_ERRORS(X)
#undef X
    ERROR_COUNT
} ErrorCode;

typedef int64_t ObjectId;

enum {
    SYSTEM_OBJECT = 0,
    NOTHING = -1
};

typedef struct Anon Anon;
typedef struct Census Census;
typedef struct List List;
typedef struct Map Map;
typedef struct Meter Meter;
typedef struct Spares Spares;
typedef struct Waif Waif;

typedef struct {
    union {
        int64_t integer; /* also an object's number, an error's code and a boolean's 0 or 1 */
        double real;
        Tcl_Obj *text;
        List *list;
        Map *map;
        Waif *waif;
        Anon *anon;
        Tcl_Size *references; /* every counted payload begins with its count, as a Tcl_Obj does */
    };
    Type type;
} Value;

static inline Value value_int(int64_t integer)
{
    return (Value){.integer = integer, .type = TYPE_INT};
}

static inline Value value_float(double real)
{
    return (Value){.real = real, .type = TYPE_FLOAT};
}

static inline Value value_obj(ObjectId id)
{
    return (Value){.integer = id, .type = TYPE_OBJ};
}

static inline Value value_err(ErrorCode code)
{
    return (Value){.integer = code, .type = TYPE_ERR};
}

static inline Value value_bool(bool truth)
{
    return (Value){.integer = truth, .type = TYPE_BOOL};
}

static inline Value value_anon(Anon *anon)
{
    return (Value){.anon = anon, .type = TYPE_ANON};
}

static inline Value value_waif(Waif *waif)
{
    return (Value){.waif = waif, .type = TYPE_WAIF};
}

/* One of the tags that carry no payload. */
static inline Value value_mark(Type type)
{
    return (Value){.integer = 0, .type = type};
}

#define VALUE_NONE value_mark(TYPE_NONE)
#define VALUE_FAILED value_mark(TYPE_FAILED)
#define VALUE_PENDING value_mark(TYPE_PENDING)

static inline bool value_failed(Value value)
{
    return value.type == TYPE_FAILED;
}

static inline bool value_is_counted(Value value)
{
    return (value.type & TYPE_COUNTED) != 0;
}

static inline bool value_is_collection(Value value)
{
    return value.type == TYPE_LIST || value.type == TYPE_MAP;
}

/* Whether both are the very same string, list or map. */
static inline bool value_is_same(Value left, Value right)
{
    return left.type == right.type && value_is_counted(left) && left.references == right.references;
}

/* Frees a value whose count has reached zero, however deep, without recursion. */
void value_free(Value value);

static ALWAYS_INLINE Value value_retain(Value value)
{
    if (value_is_counted(value)) {
        ++*value.references;
    }
    return value;
}

static ALWAYS_INLINE void value_release(TAKEN Value value)
{
    if (value_is_counted(value) && --*value.references == 0) {
        value_free(value);
    }
}

/* Fills an empty slot. Copied as one block, a Value just written as two words stalls the processor.
 */
static ALWAYS_INLINE void value_put(Value *slot, TAKEN Value value)
{
    slot->integer = value.integer;
    slot->type = value.type;
}

static ALWAYS_INLINE void value_store(Value *slot, TAKEN Value value)
{
    const Type old_type = slot->type;
    Tcl_Size *const old = slot->references;
    value_put(slot, value);
    value_release((Value){.references = old, .type = old_type});
}

/* Moves a value out, leaving its slot unassigned. */
static ALWAYS_INLINE Value value_take(Value *slot)
{
    const Value value = *slot;
    slot->type = TYPE_NONE;
    return value;
}

/* The result of an edit: the edited value if it succeeded. */
static inline Value value_if(bool succeeded, TAKEN Value value)
{
    if (succeeded) {
        return value;
    }
    value_release(value);
    return VALUE_FAILED;
}

bool value_is_true(Value value);

/* What typeof() returns. */
static inline int type_number(Type type)
{
    return (int)type & ~TYPE_COUNTED;
}

/* The server's word for a type, such as "integer". */
const char *type_name(Type type);

const char *error_name(ErrorCode code);
const char *error_message(ErrorCode code);

/* Finds an error by its name, in any case. */
bool error_named(const char *name, Tcl_Size length, ErrorCode *code);

#endif
