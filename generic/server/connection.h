/* A connection: who is on it, its options, and its output. input.h deals with what is typed. */
#ifndef MOO_CONNECTION_H
#define MOO_CONNECTION_H

#include "server/lines.h"
#include "server/server.h"

#define MOO_INTRINSICS(X)           \
    X(PROGRAM, ".program")          \
    X(PREFIX, "PREFIX")             \
    X(SUFFIX, "SUFFIX")             \
    X(OUTPUTPREFIX, "OUTPUTPREFIX") \
    X(OUTPUTSUFFIX, "OUTPUTSUFFIX")

/* The commands that the server itself understands. */
typedef enum {
#define X(name, spelling) INTRINSIC_##name,
    MOO_INTRINSICS(X)
#undef X
    INTRINSIC_COUNT
} Intrinsic;

/* INTRINSIC_COUNT if it is none. */
Intrinsic intrinsic_named(const char *word);
const char *intrinsic_name(Intrinsic intrinsic);

typedef enum {
    CONNECTION_OPEN,
    CONNECTION_CLOSING, /* MOO code no longer sees it; the rest happens between tasks */
    CONNECTION_CLOSED
} ConnectionState;

/* ToastStunt's settings for a socket, which are only remembered. */
typedef struct {
    int64_t count, idle, interval;
    bool is_enabled;
} KeepAlive;

/* Makes one result for a reading task out of several lines. */
typedef struct Gatherer Gatherer;

struct Gatherer {
    /* TYPE_NONE if it needs more. It may set `*rest` to the end of a line that it did not need. */
    Value (*gather)(Gatherer *gatherer, Value line, Value *rest);
    void (*measure)(const Gatherer *gatherer, Footprint *footprint);
    void (*discard)(Gatherer *gatherer);
};

/* Output that has been gathered for `on_bytes`. */
typedef struct {
    Tcl_DString bytes;
    int64_t lines;
    bool is_listed; /* among the server's `unsent` */
} Wire;

/* Counted: the machine holds it while it is open, and so does its Tcl command. */
struct Connection {
    Tcl_Size references;
    Machine *machine;
    ConnectionState state;
    int64_t serial;  /* counts from 1 */
    ObjectId player; /* negative until it logs in */
    bool is_active;  /* see switchboard.h */
    double connected_at, active_at;

    Lines input, out_of_band;
    int64_t arrivals;    /* how many lines have been queued */
    bool awaits_proxy;   /* a trusted proxy has yet to say who the client is */
    bool has_ended;      /* the client will type no more */
    Tcl_Size lines_owed; /* from then on, how many of the waiting lines are the client's */
    double served_at;    /* when a line of the client's last ran */
    Task *reader;
    Gatherer *gatherer;   /* the reader's, or NULL if it wants just a line */
    int64_t last_task;    /* the id of the task that its last line began */
    Value programming;    /* during `.program`: {object, verb, lines} */
    Value prefix, suffix; /* strings, as is the next */
    Value flush_command;
    bool holds_input, disables_out_of_band, is_binary, echoes;
    KeepAlive keep_alive;
    unsigned intrinsics; /* a bit for each that is enabled */

    Lines output;
    Value unfinished; /* output that has no newline yet, or TYPE_NONE */
    int64_t lost;     /* lines dropped because nobody took them */
    Wire wire;
    bool is_unsettled;
    bool is_named; /* the client's address has been looked up */

    /* The host's side. The prefixes may be NULL. */
    Tcl_Obj *on_output, *on_raw, *on_bytes, *on_close, *address;
    Tcl_Obj *on_read; /* is told when a task waits in read(), which any of the player's then may */
    int64_t port;
    Tcl_Command command;
};

/* A connection that has not logged in. */
Connection *connection_new(Machine *machine);
void connection_release(TAKEN Connection *connection);

static inline Connection *connection_retain(Connection *connection)
{
    connection->references++;
    return connection;
}

/* The open connection of a player, or of a negative number; else NULL. */
BORROWED Connection *connection_of(const Machine *machine, ObjectId player);

void connection_print(Connection *connection, Value line);
void connection_print_part(Connection *connection, Value text);

/* Sends bytes as they are, in their turn among the lines. Only for a host that takes them. */
void connection_print_raw(Connection *connection, const char *bytes, Tcl_Size size);

static inline bool connection_takes_raw(const Connection *connection)
{
    return connection->on_raw != NULL || connection->on_bytes != NULL;
}

/* Prints a line for a player, if connected. */
void connection_tell(Machine *machine, ObjectId player, TAKEN Value line);

/* The output that has not been taken yet, as a list. */
Value connection_take_output(Connection *connection);

/* About the memory that such output takes. */
int64_t connection_pending_output(const Connection *connection);

void connection_measure(const Connection *connection, Footprint *footprint);

/* Has `on_read` called, once the output so far has been delivered. */
void connection_ask_for_line(Connection *connection);

void connection_forget_reader(Connection *connection);

/* Gives the connection to a player. The database is told between tasks. */
void connection_log_in(Connection *connection, ObjectId player, bool is_new, bool is_silent);

typedef enum {
    CLOSED_BY_CLIENT,
    CLOSED_BY_BOOT,
    CLOSED_BY_RECYCLING,
    CLOSED_BY_TIMEOUT,
    CLOSED_BY_REDIRECTION
} Closing;

/* Begins to close a connection, which may be NULL. It runs no code. */
void connection_close(Connection *connection, Closing reason);

/* Calls the host no more. */
void connection_forget_callbacks(Connection *connection);

/* Gives the host the output and the closings that there are now. */
void connection_settle_all(Machine *machine);
void connection_drop_all(Machine *machine);

#endif
