/* The command `.program`. */
#ifndef MOO_PROGRAMMING_H
#define MOO_PROGRAMMING_H

#include "vm/connection.h"

/* False if the player is no programmer, for whom it is an ordinary command. */
bool programming_begin(Connection *connection, const List *args);

/* Takes a line of the program, or the "." that ends it. */
void programming_add(Connection *connection, Value line);

#endif
