/* Reads a MOO literal. It evaluates nothing: there are no operators, variables or calls. */
#ifndef MOO_LITERAL_H
#define MOO_LITERAL_H

#include "value/value.h"

typedef struct {
    const char *message; /* NULL unless the text is not a literal */
    Tcl_Size offset;
} LiteralProblem;

/* VALUE_FAILED comes with a problem or, past a limit, with a fault. */
Value literal_parse(Meter *meter, const char *text, LiteralProblem *problem);

#endif
