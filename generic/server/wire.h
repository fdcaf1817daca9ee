/*
 * Output for a host that writes to a socket: `-bytes`. It is gathered over all the tasks that one
 * call of the scheduler runs, so that the host makes one write and not one for each line.
 */
#ifndef MOO_WIRE_H
#define MOO_WIRE_H

#include "server/connection.h"

/* Gathers the connection's output. The host gets it now only if there is much. */
void wire_gather(Connection *connection);

/* These give the host what has been gathered. */
void wire_send(Connection *connection);
void wire_send_all(Machine *machine);

#endif
