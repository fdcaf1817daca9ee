/* The built-in functions: one file to a family, and one table row to a function. */
#ifndef MOO_FAMILIES_H
#define MOO_FAMILIES_H

#include "vm/runtime.h"

#define MOO_FAMILIES(X)   \
    X(values)             \
    X(value_bytes)        \
    X(numbers)            \
    X(floats)             \
    X(random_numbers)     \
    X(times)              \
    X(strings)            \
    X(patterns)           \
    X(perl_patterns)      \
    X(ansi)               \
    X(binary_strings)     \
    X(json)               \
    X(urls)               \
    X(hashes)             \
    X(passwords)          \
    X(argon2)             \
    X(lists)              \
    X(sorting)            \
    X(maps)               \
    X(objects)            \
    X(create_recycle)     \
    X(garbage)            \
    X(movement)           \
    X(parents)            \
    X(properties)         \
    X(verbs)              \
    X(evaluation)         \
    X(tasks)              \
    X(connections)        \
    X(connection_options) \
    X(administration)     \
    X(statistics)         \
    X(absent)

#define X(name) extern const BuiltinFamily name##_family;
MOO_FAMILIES(X)
#undef X

/* Defines a family from its file's `rows`. */
#define FAMILY(name, title) const BuiltinFamily name##_family = {title, rows, COUNT_OF(rows)}

void families_install(Runtime *runtime);

#endif
