/* Windows calls a console's handler on a thread of its own, which may take locks. */
#include <windows.h>

#include "command/terminal.h"

typedef struct {
    SRWLOCK lock;
    Tcl_AsyncHandler handler;
    bool wants_termination, repeats;
    unsigned generation; /* how many traps have been removed */
} Trap;

/* NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): a handler is given no data */
static Trap trap = {.lock = SRWLOCK_INIT};

static BOOL WINAPI on_event(DWORD event)
{
    AcquireSRWLockExclusive(&trap.lock);
    const unsigned generation = trap.generation;
    const bool is_ours =
        trap.handler != NULL &&
        (event == CTRL_C_EVENT || (event == CTRL_BREAK_EVENT && trap.wants_termination));
    while (is_ours && trap.generation == generation) {
        Tcl_AsyncMark(trap.handler);
        if (!trap.repeats) {
            break;
        }
        ReleaseSRWLockExclusive(&trap.lock);
        Sleep(TRAP_REPEAT_MILLISECONDS);
        AcquireSRWLockExclusive(&trap.lock);
    }
    ReleaseSRWLockExclusive(&trap.lock);
    return is_ours;
}

bool trap_set(Tcl_AsyncHandler handler, bool wants_termination, bool repeats)
{
    AcquireSRWLockExclusive(&trap.lock);
    const bool is_set = trap.handler == NULL && SetConsoleCtrlHandler(on_event, TRUE);
    if (is_set) {
        trap.handler = handler;
        trap.wants_termination = wants_termination;
        trap.repeats = repeats;
    }
    ReleaseSRWLockExclusive(&trap.lock);
    return is_set;
}

void trap_remove(void)
{
    AcquireSRWLockExclusive(&trap.lock);
    trap.handler = NULL;
    trap.generation++;
    ReleaseSRWLockExclusive(&trap.lock);
    SetConsoleCtrlHandler(on_event, FALSE);
}
