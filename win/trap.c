/* Windows calls a console's handler on a thread of its own, which may take locks. */
#include <windows.h>

#include "command/terminal.h"

typedef struct {
    Tcl_AsyncHandler handler;
    bool repeats, has_come;
    unsigned generation; /* how many times it has been removed */
} Trap;

/* NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): a handler is given no data */
static struct {
    SRWLOCK lock;
    Trap of[TRAP_KINDS];
} traps = {.lock = SRWLOCK_INIT};

static BOOL WINAPI on_event(DWORD event)
{
    Trap *const trap = &traps.of[event == CTRL_C_EVENT ? TRAP_INTERRUPT : TRAP_OTHERS];
    AcquireSRWLockExclusive(&traps.lock);
    const unsigned generation = trap->generation;
    const bool is_ours = trap->handler != NULL && event != CTRL_LOGOFF_EVENT;
    trap->has_come = trap->has_come || is_ours;
    while (is_ours && trap->generation == generation) {
        Tcl_AsyncMark(trap->handler);
        /* After any other event than a key, the process ends as soon as this returns. */
        if (!trap->repeats && (event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT)) {
            break;
        }
        ReleaseSRWLockExclusive(&traps.lock);
        Sleep(TRAP_REPEAT_MILLISECONDS);
        AcquireSRWLockExclusive(&traps.lock);
    }
    ReleaseSRWLockExclusive(&traps.lock);
    return is_ours;
}

/* Each trap adds the handler to the console's list once, and takes it off once. */
bool trap_set(TrapKind kind, Tcl_AsyncHandler handler, bool repeats)
{
    Trap *const trap = &traps.of[kind];
    AcquireSRWLockExclusive(&traps.lock);
    const bool is_set = trap->handler == NULL && SetConsoleCtrlHandler(on_event, TRUE);
    if (is_set) {
        *trap = (Trap){.handler = handler, .repeats = repeats, .generation = trap->generation};
    }
    ReleaseSRWLockExclusive(&traps.lock);
    return is_set;
}

void trap_remove(TrapKind kind)
{
    AcquireSRWLockExclusive(&traps.lock);
    traps.of[kind].handler = NULL;
    traps.of[kind].generation++;
    ReleaseSRWLockExclusive(&traps.lock);
    SetConsoleCtrlHandler(on_event, FALSE);
}

const char *trap_take(TrapKind kind)
{
    AcquireSRWLockExclusive(&traps.lock);
    const bool has_come = traps.of[kind].has_come;
    traps.of[kind].has_come = false;
    ReleaseSRWLockExclusive(&traps.lock);
    return !has_come ? NULL : kind == TRAP_INTERRUPT ? "SIGINT" : "SIGTERM";
}

void trap_interrupt(void)
{
    Trap *const trap = &traps.of[TRAP_INTERRUPT];
    AcquireSRWLockExclusive(&traps.lock);
    if (trap->handler != NULL) {
        trap->has_come = true;
        Tcl_AsyncMark(trap->handler);
    }
    ReleaseSRWLockExclusive(&traps.lock);
}
