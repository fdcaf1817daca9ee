/* The values of object definition files, with their constants, names and labels. */
#ifndef MOO_PARSE_VALUE_H
#define MOO_PARSE_VALUE_H

#include "folder/parse.h"

typedef enum {
    DEF_NAME, /* one that no file defines */
    DEF_ANON_LABEL,
    DEF_WAIF_LABEL
} DefNameKind;

typedef struct {
    /*
     * The span is the whole name or label, such as `#anon_12`. TYPE_NONE means that it is unknown,
     * and VALUE_FAILED that def_fail() has said something better.
     */
    Value (*resolve)(void *data, DefNameKind kind, const DefFile *file, Span span);
    void *data;
} DefResolver;

/* TYPE_CLEAR if no value was given. `resolver` may be NULL. A constant is worked out only once. */
Value def_value(DefSet *set, const DefFile *file, const DefValue *value,
                const DefResolver *resolver);

/* The same, for a value that must be there and have this type. */
Value def_typed_value(DefSet *set, const DefFile *file, const DefValue *value,
                      const DefResolver *resolver, Type type);

/* An integer, or a string in which the nth of `letters`, such as "rwxd", stands for the nth bit. */
bool def_flags(DefSet *set, const DefFile *file, const DefValue *value, const char *letters,
               unsigned *flags);

#endif
