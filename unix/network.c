/*
 * Tcl 8.6 waits for channels in a thread of its own, with select(). Each event then costs two
 * switches of thread, and time in proportion to the channels that are open. On Linux a notifier
 * built on epoll takes its place.
 */
#include "command/network.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

void network_send_promptly(Tcl_Channel socket)
{
    void *handle = NULL;
    const int is_on = 1;
    if (Tcl_GetChannelHandle(socket, TCL_WRITABLE, &handle) == TCL_OK) {
        (void)setsockopt((int)(intptr_t)handle, IPPROTO_TCP, TCP_NODELAY, &is_on, sizeof is_on);
    }
}

#ifndef __linux__

void network_take_over_waiting(void)
{
}

#else

#include "value/memory.h"

#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    MOST_EVENTS_AT_ONCE = 512,
    LONGEST_WAIT_SECONDS = 3600
};

/* The masks are of TCL_READABLE and the like. */
typedef struct {
    int wanted;
    int ready;       /* not 0 while an event for it is in Tcl's queue */
    bool is_refused; /* by epoll, as a plain file is; it then counts as always ready */
    Tcl_FileProc *proc;
    void *data;
} Watch;

typedef struct {
    Tcl_Event header;
    int descriptor;
} ReadyEvent;

typedef struct {
    bool is_in_use;
    bool has_ended; /* Tcl is exiting, and will wait no more, though it has channels to close */
    int epoll;
    int alarm;            /* by which another thread ends a wait */
    ARRAY(Watch) watches; /* by descriptor */
    int refused;
} Notifier;

/* NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables): Tcl's hooks get no data */
static Notifier notifier;

static void watch(int descriptor, int mask, Tcl_FileProc *proc, void *data)
{
    if (notifier.has_ended) {
        return;
    }
    while (notifier.watches.count <= descriptor) {
        ARRAY_PUSH(notifier.watches, (Watch){0});
    }
    Watch *const entry = &notifier.watches.items[descriptor];
    entry->proc = proc;
    entry->data = data;
    if (mask == entry->wanted) {
        return;
    }
    struct epoll_event event = {.events = ((mask & TCL_READABLE) != 0 ? EPOLLIN | EPOLLRDHUP : 0) |
                                          ((mask & TCL_WRITABLE) != 0 ? EPOLLOUT : 0) |
                                          ((mask & TCL_EXCEPTION) != 0 ? EPOLLPRI : 0),
                                .data.fd = descriptor};
    const int operation = mask == 0                                 ? EPOLL_CTL_DEL
                          : entry->wanted == 0 || entry->is_refused ? EPOLL_CTL_ADD
                                                                    : EPOLL_CTL_MOD;
    notifier.refused -= entry->is_refused;
    entry->is_refused = epoll_ctl(notifier.epoll, operation, descriptor, &event) != 0 && mask != 0;
    notifier.refused += entry->is_refused;
    entry->wanted = mask;
    entry->ready &= mask;
}

static void unwatch(int descriptor)
{
    watch(descriptor, 0, NULL, NULL);
}

static int handle_event(Tcl_Event *event, int flags)
{
    if ((flags & TCL_FILE_EVENTS) == 0) {
        return 0;
    }
    if (notifier.has_ended) {
        return 1;
    }
    Watch *const entry = &notifier.watches.items[((ReadyEvent *)event)->descriptor];
    const int ready = entry->ready;
    entry->ready = 0;
    if (ready != 0) {
        entry->proc(entry->data, ready);
    }
    return 1;
}

static void note_ready(int descriptor, int mask)
{
    Watch *const entry = &notifier.watches.items[descriptor];
    if (entry->ready == 0) {
        ReadyEvent *const event = (ReadyEvent *)ckalloc(sizeof *event);
        *event = (ReadyEvent){.header.proc = handle_event, .descriptor = descriptor};
        Tcl_QueueEvent(&event->header, TCL_QUEUE_TAIL);
    }
    entry->ready |= mask & entry->wanted;
}

/* As with select(), a socket that has failed is ready, so that its next use reports the failure. */
static int mask_of(uint32_t events)
{
    return ((events & (EPOLLIN | EPOLLERR | EPOLLHUP)) != 0 ? TCL_READABLE : 0) |
           ((events & (EPOLLOUT | EPOLLERR | EPOLLHUP)) != 0 ? TCL_WRITABLE : 0) |
           ((events & EPOLLPRI) != 0 ? TCL_EXCEPTION : 0);
}

/*
 * Tcl asks for both events on a socket that it is waiting to write to. One whose client has stopped
 * both sending and reading stays readable, and would keep the process busy. So its end is reported
 * once, and then only room to write is waited for, until Tcl asks for something else.
 */
static void mute_if_stalled(struct epoll_event event)
{
    const int descriptor = event.data.fd;
    int unread = 0;
    if ((event.events & (EPOLLRDHUP | EPOLLOUT)) == EPOLLRDHUP &&
        (notifier.watches.items[descriptor].wanted & TCL_WRITABLE) != 0 &&
        ioctl(descriptor, FIONREAD, &unread) == 0 && unread == 0) {
        event.events = EPOLLOUT;
        (void)epoll_ctl(notifier.epoll, EPOLL_CTL_MOD, descriptor, &event);
    }
}

static int milliseconds_of(const Tcl_Time *limit)
{
    return limit == NULL || limit->sec >= LONGEST_WAIT_SECONDS
               ? LONGEST_WAIT_SECONDS * 1000
               : (int)(limit->sec * 1000 + (limit->usec + 999) / 1000);
}

static int wait_for_event(const Tcl_Time *limit)
{
    struct epoll_event events[MOST_EVENTS_AT_ONCE];
    const int count = epoll_wait(notifier.epoll, events, MOST_EVENTS_AT_ONCE,
                                 notifier.refused > 0 ? 0 : milliseconds_of(limit));
    for (int i = 0; i < count; i++) {
        eventfd_t alerts = 0;
        if (events[i].data.fd == notifier.alarm) {
            (void)eventfd_read(notifier.alarm, &alerts);
        } else {
            note_ready(events[i].data.fd, mask_of(events[i].events));
            mute_if_stalled(events[i]);
        }
    }
    for (int i = 0; notifier.refused > 0 && i < notifier.watches.count; i++) {
        if (notifier.watches.items[i].is_refused) {
            note_ready(i, TCL_READABLE | TCL_WRITABLE);
        }
    }
    return 0;
}

static void alert(void *thread)
{
    (void)thread;
    (void)eventfd_write(notifier.alarm, 1);
}

static void end(void *data)
{
    (void)data;
    close(notifier.epoll);
    free(notifier.watches.items);
    notifier =
        (Notifier){.is_in_use = true, .has_ended = true, .epoll = -1, .alarm = notifier.alarm};
}

void network_take_over_waiting(void)
{
    if (notifier.is_in_use) {
        return;
    }
    notifier.epoll = epoll_create1(EPOLL_CLOEXEC);
    notifier.alarm = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    struct epoll_event event = {.events = EPOLLIN, .data.fd = notifier.alarm};
    notifier.is_in_use = epoll_ctl(notifier.epoll, EPOLL_CTL_ADD, notifier.alarm, &event) == 0;
    if (notifier.is_in_use) {
        Tcl_SetNotifier(&(Tcl_NotifierProcs){.waitForEventProc = wait_for_event,
                                             .createFileHandlerProc = watch,
                                             .deleteFileHandlerProc = unwatch,
                                             .alertNotifierProc = alert});
        Tcl_CreateExitHandler(end, NULL);
    } else {
        close(notifier.epoll);
        close(notifier.alarm);
    }
}

#endif
