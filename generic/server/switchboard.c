#include "server/switchboard.h"

#include "server/connection.h"

#include <string.h>

void switchboard_init(Switchboard *board)
{
    Tcl_InitHashTable(&board->by_player, (int)(sizeof(ObjectId) / sizeof(int)));
}

void switchboard_free(Switchboard *board)
{
    Tcl_DeleteHashTable(&board->by_player);
    free(board->open.items);
    free(board->active.items);
}

/* How many of these connections have a serial number up to this one. */
static Tcl_Size count_up_to(Connection *const *connections, Tcl_Size count, int64_t serial)
{
    Tcl_Size low = 0;
    while (low < count) {
        const Tcl_Size middle = low + (count - low) / 2;
        if (connections[middle]->serial <= serial) {
            low = middle + 1;
        } else {
            count = middle;
        }
    }
    return low;
}

static void list_player(Switchboard *board, Connection *connection)
{
    int is_new = 0;
    Tcl_HashEntry *const entry =
        Tcl_CreateHashEntry(&board->by_player, (const char *)&connection->player, &is_new);
    Tcl_SetHashValue(entry, connection);
}

static void unlist_player(Switchboard *board, const Connection *connection)
{
    Tcl_DeleteHashEntry(Tcl_FindHashEntry(&board->by_player, (const char *)&connection->player));
}

void switchboard_add(Switchboard *board, Connection *connection)
{
    ARRAY_PUSH(board->open, connection);
    list_player(board, connection);
    switchboard_set_active(board, connection, true);
}

void switchboard_remove(Switchboard *board, Connection *connection)
{
    const Tcl_Size index =
        count_up_to(board->open.items, board->open.count, connection->serial - 1);
    ARRAY_REMOVE(board->open, index);
    unlist_player(board, connection);
    switchboard_set_active(board, connection, false);
}

void switchboard_assign(Switchboard *board, Connection *connection, ObjectId player)
{
    unlist_player(board, connection);
    connection->player = player;
    list_player(board, connection);
}

BORROWED Connection *switchboard_find(Switchboard *board, ObjectId player)
{
    Tcl_HashEntry *const entry = Tcl_FindHashEntry(&board->by_player, (const char *)&player);
    return entry == NULL ? NULL : Tcl_GetHashValue(entry);
}

void switchboard_set_active(Switchboard *board, Connection *connection, bool is_active)
{
    if (is_active == connection->is_active) {
        return;
    }
    connection->is_active = is_active;
    const Tcl_Size index =
        count_up_to(board->active.items, board->active.count, connection->serial - 1);
    if (is_active) {
        ARRAY_PUSH(board->active, connection);
        memmove(board->active.items + index + 1, board->active.items + index,
                (size_t)(board->active.count - 1 - index) * sizeof(Connection *));
        board->active.items[index] = connection;
    } else {
        ARRAY_REMOVE(board->active, index);
    }
}

BORROWED Connection *switchboard_next_active(const Switchboard *board, int64_t serial)
{
    const Tcl_Size index = count_up_to(board->active.items, board->active.count, serial);
    return index < board->active.count ? board->active.items[index] : NULL;
}
