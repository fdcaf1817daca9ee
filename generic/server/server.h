/* What makes a machine a server: the tasks that wait, the connections, and the chores between. */
#ifndef MOO_SERVER_H
#define MOO_SERVER_H

#include "server/queue.h"
#include "server/switchboard.h"
#include "value/platform.h"

/* A call such as #0:user_connected(player), which waits for the running task to stop. */
typedef struct {
    const char *verb;
    ObjectId player;
} Notice;

struct Server {
    Queue queue;
    Switchboard connections;
    ARRAY(Tcl_Command) commands; /* of its connections, which go when the world does */
    int64_t last_served; /* the serial number after which a round that ran out of time goes on */
    int64_t connections_made;
    Tcl_TimerToken timer;
    double timer_due, rests_until;
    bool logged_absences[MOST_FUNCTIONS]; /* the absent functions that `-log` has been told of */
    bool has_started, is_closed;
    bool is_interrupted; /* by the host's limit or cancel, and nobody has been told yet */

    /* What is to be done between tasks. */
    ARRAY(Connection *) unsettled;
    ARRAY(Connection *) unsent; /* see wire.h */
    ARRAY(Notice) notices;
    bool wants_dump, is_settling;
    bool is_stopping; /* no task has run since shutdown(), so `recycle` verbs wait, and are saved */
    Value shutdown_message; /* TYPE_NONE unless shutdown() has been called */
};

/* The steady clock, less the time spent in the debugger. */
static inline double server_running_seconds(const Machine *machine)
{
    return platform_steady_seconds() - machine->stopped_seconds;
}

#endif
