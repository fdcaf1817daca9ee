/* All that the parser, the checker and the compiler know of the built-in functions. */
#ifndef MOO_FUNCTIONS_H
#define MOO_FUNCTIONS_H

#include "syntax/names.h"
#include "value/value.h"

enum {
    ANY_NUMBER = -1
};

typedef struct {
    const char *name;
    int least, most; /* arguments; `most` may be ANY_NUMBER */
    /*
     * A letter for each leading argument: Integer, Float, Number (either), String, Object, Error,
     * List, Map, Bool, or Any, in lower case.
     */
    const char *types;
} Signature;

/* The type that a letter asks for. A number may be a float too. */
static inline Type signature_type(char letter)
{
    static const Type types[] = {
        ['f' - 'a'] = TYPE_FLOAT, ['s' - 'a'] = TYPE_STR,  ['o' - 'a'] = TYPE_OBJ,
        ['e' - 'a'] = TYPE_ERR,   ['l' - 'a'] = TYPE_LIST, ['m' - 'a'] = TYPE_MAP,
        ['b' - 'a'] = TYPE_BOOL,  ['i' - 'a'] = TYPE_INT,  ['n' - 'a'] = TYPE_INT};
    return types[letter - 'a'];
}

/* All the types that it allows, as a bit for each typeof(). */
static inline uint16_t signature_types(char letter)
{
    return (uint16_t)(letter == 'a' ? UINT16_MAX
                                    : 1 << type_number(signature_type(letter)) | (letter == 'n')
                                                                                     << TYPE_FLOAT);
}

/* A function's number is the same in both. */
typedef struct {
    Names names;
    ARRAY(const Signature *) signatures;
} FunctionTable;

#endif
