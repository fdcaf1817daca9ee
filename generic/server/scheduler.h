/*
 * Decides what runs when. Work goes in rounds: a line from each connection that has one, then each
 * task that was due when the round began, or as many as a round has room for. So nothing that keeps
 * asking for more can starve the rest.
 *
 * On a real clock one Tcl timer is set for the next thing due; nothing is polled. The functions
 * that give a status leave any error, which can only be the host's own limit or cancel, in the
 * interpreter.
 */
#ifndef MOO_SCHEDULER_H
#define MOO_SCHEDULER_H

#include "server/server.h"

/* Sets the timer anew. To be called when something may have come due sooner. */
void scheduler_arm(Machine *machine);

/* Does what the server does between tasks: closes connections, delivers output, tells the host. */
int scheduler_settle(Machine *machine);

/* Runs everything that is due, and what that makes due, for a bounded effort and time. */
int scheduler_drain(Machine *machine);

/* The same, but begins no further round once a turn of the event loop would be over. */
int scheduler_run_briefly(Machine *machine);

/* Moves a virtual clock, running tasks as they fall due. */
int scheduler_advance(Machine *machine, double seconds);

/* Moves a virtual clock on until a task has ended, or its time is up, or nothing could wake it. */
int scheduler_await(const Task *task);

/* Changes the kind of clock. Whatever waits has as long to go as it had. */
void scheduler_use_clock(Machine *machine, bool is_virtual);

#endif
