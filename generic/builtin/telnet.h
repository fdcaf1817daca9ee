/* What a telnet client would show of the bytes sent to a connection in binary mode. */
#ifndef MOO_TERMINAL_H
#define MOO_TERMINAL_H

#include "value/builder.h"

/* A list of the lines that the bytes end, and then what is left over, which may be empty. */
Value terminal_lines(const Builder *raw);

#endif
