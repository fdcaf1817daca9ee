/* What a telnet client would show of the bytes sent to a connection in binary mode. */
#ifndef MOO_TELNET_H
#define MOO_TELNET_H

#include "server/connection.h"
#include "value/builder.h"

/* A list of the lines that the bytes end, and then what is left over, which may be empty. */
Value telnet_lines(const Builder *raw);

/* Tells the client whether to show what is typed. */
void telnet_ask_echo(Connection *connection, bool should_echo);

#endif
