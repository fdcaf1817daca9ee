/* The running side of a world: its options, its clock, its host's functions and its tasks. */
#ifndef MOO_MACHINE_H
#define MOO_MACHINE_H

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
    bool is_virtual;
    Tcl_Obj *seed, *log, *progress, *file, *encoding;
} Settings;

/* Why a call of a built-in function may not go straight to it. */
typedef enum {
    DIVERT_PROTECTED = 1,
    DIVERT_HOST = 2
} Diversion;

typedef struct HostFunction HostFunction;

/* Counted: a running task keeps it, though the world's command be destroyed. */
typedef struct {
    Tcl_Size references;
    Runtime *runtime;
    World *world;
    Settings settings;
    Random random;
    double virtual_now;

    /* These three are read from $server_options only when asked, as the server reads them. */
    SizeLimits sizes;
    unsigned protected_attributes;
    uint8_t diversions[MOST_FUNCTIONS];

    Names host_names;
    ARRAY(HostFunction *) host_functions;

    Value kept;  /* a map of the variables of `-keep` */
    Task *tasks; /* all that exist */
    Task *spare; /* a finished task, whose memory the next one uses */
    int64_t last_task_id;
    int64_t headroom; /* bytes that may be allocated before the world is measured again */
    bool is_polling;  /* Tcl code is running in the middle of an operation, and must keep out */
} Machine;

/* A machine whose world has no objects yet. */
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
 * interpreter's result stays. `prefix` may be NULL. The world may change meanwhile.
 */
void machine_tell(Machine *machine, Tcl_Obj *prefix, Tcl_Size count, Tcl_Obj *const words[]);

/* Tells `-log` a line. */
void machine_log(Machine *machine, TAKEN Value line);

#endif
