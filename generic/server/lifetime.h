/* Making, cloning and closing a machine together with its server. */
#ifndef MOO_LIFETIME_H
#define MOO_LIFETIME_H

#include "server/server.h"

/* A machine whose world has no objects yet. */
Machine *server_new_machine(Runtime *runtime);

/* As machine_clone. The copy has no tasks and no connections. */
Machine *server_clone_machine(const Machine *machine);

/* Kills every waiting task, and drops every connection with its Tcl command, for good. */
void server_close(Machine *machine);

#endif
