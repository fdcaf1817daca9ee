#include "command/configure.h"

#include "command/argument.h"
#include "command/load.h"
#include "inspect/coverage.h"
#include "inspect/debugger.h"
#include "server/saved_tasks.h"
#include "server/scheduler.h"
#include "server/server_options.h"
#include "value/text.h"
#include "vm/task.h"

#include <math.h>

typedef enum {
    OPTION_CLOCK,
    OPTION_COVERAGE,
    OPTION_DEBUGGER,
    OPTION_DUMP,
    OPTION_ENCODING,
    OPTION_ERRORS,
    OPTION_LOAD,
    OPTION_LOG,
    OPTION_MEMORY,
    OPTION_POLL,
    OPTION_PORT,
    OPTION_PROGRESS,
    OPTION_SECONDS,
    OPTION_SEED,
    OPTION_SHUTDOWN,
    OPTION_TICKS,
    OPTION_COUNT
} WorldOption;

static const char *const option_names[] = {
    "-clock",   "-coverage", "-debugger", "-dump",  "-encoding", "-errors",
    "-load",    "-log",      "-memory",   "-poll",  "-port",     "-progress",
    "-seconds", "-seed",     "-shutdown", "-ticks", NULL};
static const char *const clock_names[] = {"real", "virtual", NULL};

/* With a seed a run must repeat exactly, so its virtual clock starts at a fixed time: 2030 UTC. */
enum {
    SEEDED_TIME = 1893456000
};

/* The options of one call, which are all checked before any takes effect. */
typedef struct {
    Tcl_Obj *words[OPTION_COUNT];
    Settings settings;
    Tcl_WideInt seed;
} Change;

static int check_value(Tcl_Interp *interp, WorldOption option, Tcl_Obj *word, Change *change)
{
    const char *const name = option_names[option];
    int number = 0;
    switch (option) {
    case OPTION_CLOCK:
        if (Tcl_GetIndexFromObj(interp, word, clock_names, "clock", 0, &number) != TCL_OK) {
            return TCL_ERROR;
        }
        change->settings.is_virtual = number != 0;
        return TCL_OK;
    case OPTION_COVERAGE:
        if (Tcl_GetBooleanFromObj(interp, word, &number) != TCL_OK) {
            return TCL_ERROR;
        }
        change->settings.has_coverage = number != 0;
        return TCL_OK;
    case OPTION_PORT:
        return argument_count(interp, name, word, &change->settings.port);
    case OPTION_DEBUGGER:
    case OPTION_DUMP:
    case OPTION_ERRORS:
    case OPTION_LOG:
    case OPTION_POLL:
    case OPTION_SHUTDOWN:
    case OPTION_PROGRESS: {
        Tcl_Size length = 0;
        return Tcl_ListObjLength(interp, word, &length);
    }
    case OPTION_MEMORY:
        return argument_count(interp, name, word, &change->settings.memory);
    case OPTION_SECONDS:
        return argument_seconds(interp, name, word, &change->settings.budget.seconds);
    case OPTION_SEED:
        return text_size(word) == 0 ? TCL_OK : Tcl_GetWideIntFromObj(interp, word, &change->seed);
    case OPTION_TICKS:
        return argument_count(interp, name, word, &change->settings.budget.ticks);
    default:
        return TCL_OK;
    }
}

static int check_options(const Machine *machine, Tcl_Size count, Tcl_Obj *const words[],
                         Change *change)
{
    Tcl_Interp *const interp = machine->runtime->interp;
    *change = (Change){.settings = machine->settings};
    for (Tcl_Size i = 0; i < count; i += 2) {
        int option = 0;
        if (argument_next(interp, option_names, count - i, words + i, &option) != TCL_OK) {
            return TCL_ERROR;
        }
        change->words[option] = words[i + 1];
        if (check_value(interp, (WorldOption)option, words[i + 1], change) != TCL_OK) {
            return TCL_ERROR;
        }
    }
    return TCL_OK;
}

static void set_word(Tcl_Obj **setting, Tcl_Obj *word)
{
    if (word != NULL) {
        machine_set_word(setting, text_size(word) == 0 ? NULL : word);
    }
}

static void apply(Machine *machine, const Change *change)
{
    Settings *const settings = &machine->settings;
    scheduler_use_clock(machine, change->settings.is_virtual);
    *settings = change->settings;
    set_word(&settings->debugger, change->words[OPTION_DEBUGGER]);
    set_word(&settings->dump, change->words[OPTION_DUMP]);
    set_word(&settings->shutdown, change->words[OPTION_SHUTDOWN]);
    set_word(&settings->errors, change->words[OPTION_ERRORS]);
    set_word(&settings->log, change->words[OPTION_LOG]);
    set_word(&settings->poll, change->words[OPTION_POLL]);
    set_word(&settings->progress, change->words[OPTION_PROGRESS]);
    set_word(&settings->seed, change->words[OPTION_SEED]);
    set_word(&settings->encoding, change->words[OPTION_ENCODING]);
    if (change->words[OPTION_SEED] != NULL) {
        random_seed(&machine->random, (uint64_t)change->seed);
        machine->random.is_seeded = settings->seed != NULL;
    }
    if (change->words[OPTION_DEBUGGER] != NULL) {
        debugger_update(machine);
    }
    if (change->words[OPTION_MEMORY] != NULL) {
        machine->headroom = -1;
        task_free_spare(machine->spare);
        machine->spare = NULL;
    }
    coverage_configure(machine);
    scheduler_arm(machine);
}

int configure_new(Machine *machine, Tcl_Size count, Tcl_Obj *const words[])
{
    Change change;
    if (check_options(machine, count, words, &change) != TCL_OK) {
        return TCL_ERROR;
    }
    apply(machine, &change);
    if (machine->settings.seed != NULL) {
        machine->virtual_now = SEEDED_TIME;
    }
    if (change.words[OPTION_LOAD] == NULL) {
        world_make_minimal(machine->world);
        return TCL_OK;
    }
    machine_set_word(&machine->settings.file, change.words[OPTION_LOAD]);
    if (load_database(machine) != TCL_OK) {
        return TCL_ERROR;
    }
    server_options_load(machine);
    saved_tasks_reserve_ids(machine);
    return TCL_OK;
}

static Tcl_Obj *word_or_empty(Tcl_Obj *word)
{
    return word == NULL ? Tcl_NewObj() : word;
}

static Tcl_Obj *new_value(const Settings *settings, WorldOption option)
{
    switch (option) {
    case OPTION_CLOCK:
        return Tcl_NewStringObj(clock_names[settings->is_virtual], -1);
    case OPTION_COVERAGE:
        return Tcl_NewBooleanObj(settings->has_coverage);
    case OPTION_DEBUGGER:
        return word_or_empty(settings->debugger);
    case OPTION_DUMP:
        return word_or_empty(settings->dump);
    case OPTION_PORT:
        return Tcl_NewWideIntObj(settings->port);
    case OPTION_SHUTDOWN:
        return word_or_empty(settings->shutdown);
    case OPTION_ENCODING:
        return word_or_empty(settings->encoding);
    case OPTION_ERRORS:
        return word_or_empty(settings->errors);
    case OPTION_LOAD:
        return word_or_empty(settings->file);
    case OPTION_LOG:
        return word_or_empty(settings->log);
    case OPTION_MEMORY:
        return Tcl_NewWideIntObj(settings->memory);
    case OPTION_POLL:
        return word_or_empty(settings->poll);
    case OPTION_PROGRESS:
        return word_or_empty(settings->progress);
    case OPTION_SECONDS:
        return settings->budget.seconds ==
                       (double)(int32_t)fmin(settings->budget.seconds, INT32_MAX)
                   ? Tcl_NewWideIntObj((Tcl_WideInt)settings->budget.seconds)
                   : Tcl_NewDoubleObj(settings->budget.seconds);
    case OPTION_SEED:
        return word_or_empty(settings->seed);
    default:
        return Tcl_NewWideIntObj(settings->budget.ticks);
    }
}

int cget_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    Tcl_Interp *const interp = machine->runtime->interp;
    int option = 0;
    if (objc != skip + 1) {
        Tcl_WrongNumArgs(interp, skip, objv, "option");
        return TCL_ERROR;
    }
    if (Tcl_GetIndexFromObj(interp, objv[skip], option_names, "option", 0, &option) != TCL_OK) {
        return TCL_ERROR;
    }
    Tcl_SetObjResult(interp, new_value(&machine->settings, (WorldOption)option));
    return TCL_OK;
}

int configure_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    Tcl_Interp *const interp = machine->runtime->interp;
    Change change;
    if (objc == skip) {
        Tcl_Obj *const all = Tcl_NewObj();
        for (int option = 0; option < OPTION_COUNT; option++) {
            Tcl_ListObjAppendElement(NULL, all, Tcl_NewStringObj(option_names[option], -1));
            Tcl_ListObjAppendElement(NULL, all, new_value(&machine->settings, (WorldOption)option));
        }
        Tcl_SetObjResult(interp, all);
        return TCL_OK;
    }
    if (objc == skip + 1) {
        return cget_method(machine, skip, objc, objv);
    }
    if (check_options(machine, objc - skip, objv + skip, &change) != TCL_OK) {
        return TCL_ERROR;
    }
    if (change.words[OPTION_LOAD] != NULL) {
        return argument_refuse(
            interp, E_INVARG, Tcl_NewStringObj("-load can be given only when a world is made", -1));
    }
    apply(machine, &change);
    return TCL_OK;
}
