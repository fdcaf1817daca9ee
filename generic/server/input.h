/* What becomes of a typed line: it is read by a task, logs in, programs a verb, or is a command. */
#ifndef MOO_INPUT_H
#define MOO_INPUT_H

#include "server/connection.h"

enum {
    MOST_LINE_BYTES = 1 << 20,
    MOST_INPUT_BYTES = 16 << 20
};

/* The last two are binary strings. */
typedef enum {
    INPUT_LINE,
    INPUT_BINARY,
    INPUT_TELNET
} InputKind;

/* Has #0:do_login_command greet a new connection, unless that must wait for a proxy's header. */
void input_begin(Connection *connection);

/*
 * These queue a line from the client, and one from MOO code.
 * They give false, with E_QUOTA, if it is too long or too much is waiting.
 */
bool input_type(Meter *meter, Connection *connection, Value line, InputKind kind);
bool input_force(Meter *meter, Connection *connection, Value line, bool at_front);

/* The client will type no more. The connection closes once its lines have had their turns. */
void input_end(Connection *connection);

/* Drops the waiting lines. */
void input_flush(Connection *connection, bool shows_them);

/* When the next line can be dealt with, or a connection is to be closed; else infinity. */
double input_next_due(Machine *machine);

/* Does the next thing that is due on a connection. False if nothing was. */
bool input_serve(Connection *connection);

#endif
