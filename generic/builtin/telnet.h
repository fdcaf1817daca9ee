/* What a telnet client would show of the bytes sent to a connection in binary mode. */
#ifndef MOO_TELNET_H
#define MOO_TELNET_H

#include "value/builder.h"

/* A list of the lines that the bytes end, and then what is left over, which may be empty. */
Value telnet_lines(const Builder *raw);

#endif
