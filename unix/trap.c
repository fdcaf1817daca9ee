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

static const int signals[] = {SIGINT, SIGTERM};

typedef struct {
    atomic_bool is_set;
    bool repeats;
    int pipe[2];
    Tcl_ThreadId watcher;
    struct sigaction former[COUNT_OF(signals)];
} Trap;

/* NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): a handler is given no data */
static Trap trap;

static void on_signal(int number)
{
    const int saved_errno = errno;
    /* If the pipe is full, the watcher has been told enough. */
    const ssize_t written = write(trap.pipe[1], "", 1);
    (void)written;
    (void)number;
    errno = saved_errno;
}

static Tcl_ThreadCreateType watch(void *handler)
{
    struct pollfd source = {.fd = trap.pipe[0], .events = POLLIN};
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
        Tcl_AsyncMark(handler);
        patience = trap.repeats ? TRAP_REPEAT_MILLISECONDS : -1;
    }
    TCL_THREAD_CREATE_RETURN;
}

static bool start_watcher(Tcl_AsyncHandler handler)
{
    if (pipe(trap.pipe) != 0) {
        return false;
    }
    fcntl(trap.pipe[0], F_SETFD, FD_CLOEXEC);
    fcntl(trap.pipe[1], F_SETFD, FD_CLOEXEC);
    fcntl(trap.pipe[1], F_SETFL, O_NONBLOCK);
    if (Tcl_CreateThread(&trap.watcher, watch, handler, TCL_THREAD_STACK_DEFAULT,
                         TCL_THREAD_JOINABLE) != TCL_OK) {
        close(trap.pipe[0]);
        close(trap.pipe[1]);
        return false;
    }
    return true;
}

bool trap_set(Tcl_AsyncHandler handler, bool wants_termination, bool repeats)
{
    if (atomic_exchange(&trap.is_set, true)) {
        return false;
    }
    trap.repeats = repeats;
    if (!start_watcher(handler)) {
        trap.is_set = false;
        return false;
    }
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    for (Tcl_Size i = 0; i < COUNT_OF(signals); i++) {
        sigaction(signals[i], signals[i] == SIGINT || wants_termination ? &action : NULL,
                  &trap.former[i]);
    }
    return true;
}

void trap_remove(void)
{
    int status = 0;
    for (Tcl_Size i = 0; i < COUNT_OF(signals); i++) {
        sigaction(signals[i], &trap.former[i], NULL);
    }
    close(trap.pipe[1]);
    Tcl_JoinThread(trap.watcher, &status);
    close(trap.pipe[0]);
    trap.is_set = false;
}
