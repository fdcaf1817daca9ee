/* JSON, as ToastStunt reads and writes it. Only a build with YAJL has these. */
#ifndef MOO_JSON_H
#define MOO_JSON_H

#include "value/meter.h"

typedef enum {
    JSON_COMMON_SUBSET,
    JSON_EMBEDDED_TYPES /* a string may end in its value's type, as "#1|obj" does */
} JsonMode;

/* Such as "|obj"; NULL for a type that cannot be embedded. */
const char *json_suffix_of(Type type);

/* The type whose suffix ends some bytes, else TYPE_NONE. */
Type json_embedded_type(const char *bytes, size_t size);

/* The first value in the text, which may nest `most_depth` arrays and objects. */
Value json_read(Meter *meter, Tcl_Obj *text, JsonMode mode, int64_t most_depth);

/* With `escapes_binary`, "~0A" and the like become JSON's escapes. */
Value json_write(Meter *meter, Value value, JsonMode mode, bool escapes_binary);

#endif
