/*
 * Tcl values as MOO values. The declared type decides, never the look of the text and never the
 * Tcl_Obj's internal representation.
 */
#ifndef MOO_DECLARED_H
#define MOO_DECLARED_H

#include "value/value.h"

typedef enum {
    DECLARED_STR,
    DECLARED_INT,
    DECLARED_FLOAT,
    DECLARED_BOOL,
    DECLARED_OBJ,
    DECLARED_ERR,
    DECLARED_LITERAL,
    DECLARED_LIST, /* followed by its element's type */
    DECLARED_MAP   /* followed by its key's type, then its value's */
} DeclaredKind;

enum {
    DECLARED_PARTS = 32
};

/* A type such as map:str:list:int, as its words in order, with the defaults filled in. */
typedef struct {
    uint8_t parts[DECLARED_PARTS];
} Declared;

/* TYPE_NONE for `literal`, which may be anything. */
Type declared_type(const Declared *type);

/* On failure leaves an error in the interpreter. */
int declared_parse(Tcl_Interp *interp, const char *text, Declared *type);

/* A value that does not fit is E_TYPE, with a message that begins with `subject`. */
Value declared_convert(Meter *meter, const Declared *type, Tcl_Obj *object, Tcl_Obj *subject);

/*
 * The way back: as value_to_tcl, but what was declared `literal` goes as a literal, and the caller
 * owns a reference.
 */
Tcl_Obj *declared_export(Meter *meter, const Declared *type, Value value);

/* 1 if a MOO value is of the type, else 0; or VALUE_FAILED. Anything can be a `literal`. */
Value declared_admits(Meter *meter, const Declared *type, Value value);

#endif
