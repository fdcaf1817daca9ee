/*
 * Tcl 8.6's Tcl_AsyncMark takes locks, which a signal handler must not. So the handler only writes
 * to a pipe, and a thread that reads it does the marking.
 */
#include "command/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

static const struct {
    const char *name;
    int number;
    TrapKind kind;
} signals[] = {
    {"SIGINT", SIGINT, TRAP_INTERRUPT}, {"SIGTERM", SIGTERM, TRAP_OTHERS},
    {"SIGHUP", SIGHUP, TRAP_OTHERS},    {"SIGQUIT", SIGQUIT, TRAP_OTHERS},
    {"SIGUSR1", SIGUSR1, TRAP_OTHERS},  {"SIGUSR2", SIGUSR2, TRAP_OTHERS},
    {"SIGALRM", SIGALRM, TRAP_OTHERS},  {"SIGXCPU", SIGXCPU, TRAP_OTHERS},
    {"SIGXFSZ", SIGXFSZ, TRAP_OTHERS},
};

typedef struct {
    atomic_bool is_set;
    bool repeats;
    int pipe[2];
    Tcl_AsyncHandler handler;
    Tcl_ThreadId watcher;
    struct sigaction former[COUNT_OF(signals)];
    atomic_bool has_come[COUNT_OF(signals)];
} Trap;

/* NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): a handler is given no data */
static Trap traps[TRAP_KINDS];

static void on_signal(int number)
{
    const int saved_errno = errno;
    for (Tcl_Size i = 0; i < COUNT_OF(signals); i++) {
        if (signals[i].number == number) {
            Trap *const trap = &traps[signals[i].kind];
            trap->has_come[i] = true;
            /* If the pipe is full, the watcher has been told enough. */
            const ssize_t written = write(trap->pipe[1], "", 1);
            (void)written;
        }
    }
    errno = saved_errno;
}

static Tcl_ThreadCreateType watch(void *data)
{
    const Trap *const trap = data;
    struct pollfd source = {.fd = trap->pipe[0], .events = POLLIN};
    int patience = -1;
    for (;;) {
        char byte = 0;
        const int ready = poll(&source, 1, patience);
        if (ready < 0 && errno == EINTR) {
            continue;
        }
        if (ready < 0 || (ready > 0 && read(source.fd, &byte, 1) <= 0)) {
            break;
        }
        Tcl_AsyncMark(trap->handler);
        patience = trap->repeats ? TRAP_REPEAT_MILLISECONDS : -1;
    }
    TCL_THREAD_CREATE_RETURN;
}

static bool start_watcher(Trap *trap)
{
    if (pipe(trap->pipe) != 0) {
        return false;
    }
    fcntl(trap->pipe[0], F_SETFD, FD_CLOEXEC);
    fcntl(trap->pipe[1], F_SETFD, FD_CLOEXEC);
    fcntl(trap->pipe[1], F_SETFL, O_NONBLOCK);
    if (Tcl_CreateThread(&trap->watcher, watch, trap, TCL_THREAD_STACK_DEFAULT,
                         TCL_THREAD_JOINABLE) != TCL_OK) {
        close(trap->pipe[0]);
        close(trap->pipe[1]);
        return false;
    }
    return true;
}

static void catch_signal(int number, struct sigaction *former)
{
    /* With SIGXFSZ ignored, a write that is too large fails as on a full disk. */
    struct sigaction action = {.sa_handler = number == SIGXFSZ ? SIG_IGN : on_signal,
                               .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(number, NULL, former);
    const bool is_under_nohup = number == SIGHUP && former->sa_handler == SIG_IGN;
    if (!is_under_nohup) {
        sigaction(number, &action, NULL);
    }
}

bool trap_set(TrapKind kind, Tcl_AsyncHandler handler, bool repeats)
{
    Trap *const trap = &traps[kind];
    if (atomic_exchange(&trap->is_set, true)) {
        return false;
    }
    trap->handler = handler;
    trap->repeats = repeats;
    if (!start_watcher(trap)) {
        trap->is_set = false;
        return false;
    }
    for (Tcl_Size i = 0; i < COUNT_OF(signals); i++) {
        trap->has_come[i] = false;
        if (signals[i].kind == kind) {
            catch_signal(signals[i].number, &trap->former[i]);
        }
    }
    return true;
}

void trap_remove(TrapKind kind)
{
    Trap *const trap = &traps[kind];
    int status = 0;
    for (Tcl_Size i = 0; i < COUNT_OF(signals); i++) {
        if (signals[i].kind == kind) {
            sigaction(signals[i].number, &trap->former[i], NULL);
        }
    }
    close(trap->pipe[1]);
    Tcl_JoinThread(trap->watcher, &status);
    close(trap->pipe[0]);
    trap->is_set = false;
}

const char *trap_take(TrapKind kind)
{
    for (Tcl_Size i = 0; i < COUNT_OF(signals); i++) {
        if (atomic_exchange(&traps[kind].has_come[i], false)) {
            return signals[i].name;
        }
    }
    return NULL;
}

void trap_interrupt(void)
{
    if (traps[TRAP_INTERRUPT].is_set) {
        on_signal(SIGINT);
    }
}
