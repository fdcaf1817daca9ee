/* The command `.program`. */
#ifndef MOO_DOT_PROGRAM_H
#define MOO_DOT_PROGRAM_H

#include "server/connection.h"

/* False if the player is no programmer, for whom it is an ordinary command. */
bool dot_program_begin(Connection *connection, const List *args);

/* Takes a line of the program, or the "." that ends it. */
void dot_program_add(Connection *connection, Value line);

#endif
