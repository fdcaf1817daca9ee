/* The running side of a world: its options, its clock, its host's functions and its tasks. */
#ifndef MOO_MACHINE_H
#define MOO_MACHINE_H

#include "value/footprint.h"
#include "vm/random.h"
#include "vm/runtime.h"
#include "world/world.h"

/* Zero is no limit. */
typedef struct {
    int64_t ticks;
    double seconds;
} Budget;

/* What the host has configured. A clone starts with a copy. The words may be NULL. */
typedef struct {
    Budget budget;
    int64_t memory;
    int64_t port; /* that the host listens on for it, or 0 */
    bool is_virtual;
    bool has_coverage;
    Tcl_Obj *seed, *log, *progress, *file, *encoding, *dump, *shutdown, *poll, *debugger, *errors;
} Settings;

/* Why a call of a built-in function may not go straight to it. */
typedef enum {
    DIVERT_PROTECTED = 1,
    DIVERT_HOST = 2
} Diversion;

typedef struct EvalCache EvalCache;
typedef struct HostFunction HostFunction;
typedef struct Machine Machine;
typedef struct Server Server;

/* All that the VM asks of the server around it, which server/lifetime.c supplies. */
typedef struct {
    /* False, with a fault, if the task may not add another to those that wait. */
    bool (*may_queue)(Task *task);
    void (*queue_fork)(TAKEN Task *task, double wake);
    /* How deep the database lets calls nest: at least `usual`. */
    int64_t (*stack_limit)(Machine *machine, int64_t usual);
    /* Adds what the queue and the connections hold. */
    void (*measure)(const Server *server, Footprint *footprint);
    void (*free)(TAKEN Server *server);
} ServerInterface;

/* How the world stood against `-memory` when it was last measured: see memory_cap.h. */
typedef struct {
    bool is_full;
    int64_t cap;
    int64_t
        base; /* the cap or, if the world has been larger ever since that was set, its least size */
    int64_t kept, own;
} Fullness;

typedef enum {
    TOOL_COVERAGE,
    TOOL_PROFILE,
    TOOL_DEBUGGER,
    TOOL_COUNT
} Tool;

typedef struct Hooks Hooks;

/* A tool's place in a machine: see hooks.h. */
typedef struct {
    const Hooks *hooks;
    void *state;
    bool listens;
} Observer;

/* The end of the year 9999. A clock goes no further, so a later time is never. */
#define LAST_TIME 253402300799.0

/* Counted: a running task keeps it, though the world's command be destroyed. */
struct Machine {
    Tcl_Size references;
    Runtime *runtime;
    World *world;
    Tcl_Command command; /* NULL once it is destroyed */
    Settings settings;
    Random random;
    double virtual_now;

    /* These four are read from $server_options only when asked, as the server reads them. */
    SizeLimits sizes;
    unsigned protected_attributes;
    bool reports_variables;
    uint8_t diversions[MOST_FUNCTIONS];

    Names host_names;
    ARRAY(HostFunction *) host_functions;
    EvalCache *eval_cache; /* NULL until eval() needs it */

    Value kept;  /* a map of the variables of `-keep` */
    Task *tasks; /* all that exist */
    Task *spare; /* a finished task, whose memory the next one uses */
    int64_t last_task_id;
    Value saved_ids;    /* a map whose keys are the ids of its database's tasks */
    int64_t headroom;   /* bytes that may be allocated before the world is measured again */
    double polled_at;   /* when `-poll` last returned, in real time */
    bool is_polling;    /* Tcl code is running in the middle of an operation, and must keep out */
    bool is_broken_off; /* by a `break` from `-poll`, which is no background error */
    int64_t effort;     /* all the work that it has done, in ticks */

    Fullness fullness;

    bool is_observed; /* some tool listens */
    Observer observers[TOOL_COUNT];
    Task *stopped;          /* that the debugger holds, or NULL; the scheduler runs no other */
    bool kills_stopped;     /* kill_task() has named it meanwhile */
    double stopped_seconds; /* all the time for which it has held one */

    Server *server;
    const ServerInterface *server_interface;
};

/* A machine whose world has no objects yet. This and the next leave its server to be filled in. */
Machine *machine_new(Runtime *runtime);

/* An independent copy of the objects, the options and the host's functions. */
Machine *machine_clone(const Machine *machine);

void machine_release(TAKEN Machine *machine);

static inline Machine *machine_retain(Machine *machine)
{
    machine->references++;
    return machine;
}

/* Replaces a word of the settings. */
void machine_set_word(Tcl_Obj **setting, Tcl_Obj *word);

/* Seconds since 1970, on the world's clock. */
double machine_now(const Machine *machine);

/* Calls a command prefix at global level with more words, and gives Tcl's status. */
int machine_call_back(Machine *machine, Tcl_Obj *prefix, Tcl_Size count, Tcl_Obj *const words[]);

/*
 * As machine_call_back, where nobody waits for an answer: an error is a background error, and the
 * interpreter's result stays. `prefix` may be NULL. The world may change meanwhile. True if it
 * succeeded.
 */
bool machine_tell(Machine *machine, Tcl_Obj *prefix, Tcl_Size count, Tcl_Obj *const words[]);

/* Tells `-log` a line. */
void machine_log(Machine *machine, TAKEN Value line);

/* False, with an error in the interpreter, if its limits, `interp cancel` or `-poll` say stop. */
bool machine_host_allows(Machine *machine);

int64_t machine_new_task_id(Machine *machine);

/* The errorCode that goes with a status, as a list of strings. */
Value machine_error_code(Tcl_Interp *interp, int status);

/* Whether the status is that of a script which `interp cancel` stopped. */
bool machine_was_canceled(Tcl_Interp *interp, int status);

/* Deals with an error that nobody waits for. A cancellation is passed on to whatever is running. */
void machine_report(Tcl_Interp *interp, int status);

#endif
