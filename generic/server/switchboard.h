/* The open connections, kept so that neither a line nor a round costs more for idle ones. */
#ifndef MOO_SWITCHBOARD_H
#define MOO_SWITCHBOARD_H

#include "server/queue.h"

typedef struct {
    ARRAY(Connection *) open; /* oldest first */
    /* In the same order: those that have lines waiting, have not logged in, or have ended. */
    ARRAY(Connection *) active;
    Tcl_HashTable by_player;
} Switchboard;

void switchboard_init(Switchboard *board);
void switchboard_free(Switchboard *board);

/* A connection begins as active. */
void switchboard_add(Switchboard *board, Connection *connection);
void switchboard_remove(Switchboard *board, Connection *connection);

/* Gives the connection to a player who has none. */
void switchboard_assign(Switchboard *board, Connection *connection, ObjectId player);
BORROWED Connection *switchboard_find(Switchboard *board, ObjectId player);

void switchboard_set_active(Switchboard *board, Connection *connection, bool is_active);

/* The oldest active connection whose serial number is higher; else NULL. */
BORROWED Connection *switchboard_next_active(const Switchboard *board, int64_t serial);

#endif
