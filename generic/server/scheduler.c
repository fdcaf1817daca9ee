#include "server/scheduler.h"

#include "server/connection.h"
#include "server/input.h"
#include "server/run_task.h"
#include "server/waiting.h"
#include "server/wire.h"
#include "value/list.h"
#include "world/collector.h"

#include <math.h>

/* Effort is in ticks, with other work converted to them, so that a seeded run repeats exactly. */
static const int64_t EFFORT_OF_A_CALL = 50000000;
static const int64_t EFFORT_OF_A_ROUND = 1000000;
static const int64_t EFFORT_OF_A_VIGIL = 1000000000;

static const double SECONDS_OF_A_TURN = 0.05;

/* When a call that runs tasks must return, in server_running_seconds() or infinity. */
typedef struct {
    int64_t effort;    /* no round begins after this much, but the first */
    double last_round; /* nor after this time */
    double last_task;  /* and no task after this one */
} Bound;

/*
 * Tasks that spend the effort of a call within a virtual second are restless: to follow them would
 * take for ever. Until they leave a pause, the clock strides ahead after each round.
 */
typedef struct {
    double since;
    int64_t limit; /* of effort, for the second that began then */
} Pace;

static const double LEAST_STRIDE = 0.1;
static const double STRIDES_TO_GOAL = 100.0;

static bool has_passed(const Machine *machine, double time)
{
    return isfinite(time) && server_running_seconds(machine) >= time;
}

static double end_of_call(const Machine *machine)
{
    const double seconds = machine->settings.budget.seconds;
    return seconds == 0.0 ? HUGE_VAL : server_running_seconds(machine) + seconds;
}

static bool must_finalize(const Machine *machine)
{
    return collector_has_work(machine->world) && !machine->server->is_stopping &&
           machine->server->shutdown_message.type != TYPE_STR;
}

static bool has_chores(const Machine *machine)
{
    return !machine->server->is_settling && !machine->is_polling && machine->stopped == NULL &&
           (machine->server->unsettled.count > 0 || machine->server->notices.count > 0 ||
            must_finalize(machine) || machine->server->wants_dump ||
            machine->server->shutdown_message.type == TYPE_STR);
}

static double next_due(Machine *machine)
{
    if (machine->stopped != NULL) {
        return HUGE_VAL;
    }
    const Task *const first = queue_first(&machine->server->queue);
    return has_chores(machine)
               ? 0.0
               : fmin(first == NULL ? HUGE_VAL : first->waiting->wake, input_next_due(machine));
}

static bool is_busy(Machine *machine)
{
    return !machine->server->is_closed && next_due(machine) <= machine_now(machine);
}

static void checkpoint(Machine *machine)
{
    if (machine->settings.dump == NULL) {
        machine_log(machine, text_from_c("dump_database() was called, but the world has no -dump"));
        return;
    }
    run_task_tell_system(machine, NOTHING, "checkpoint_started", list_of(0, NULL));
    const bool is_saved = machine_tell(machine, machine->settings.dump, 0, NULL);
    run_task_tell_system(machine, NOTHING, "checkpoint_finished", LIST_OF(value_int(is_saved)));
}

static void tell_of_shutdown(Machine *machine)
{
    const Value message = value_take(&machine->server->shutdown_message);
    if (message.type == TYPE_STR) {
        machine->server->is_stopping = true;
        machine_tell(machine,
                     machine->settings.shutdown != NULL ? machine->settings.shutdown
                                                        : machine->settings.log,
                     1, &message.text);
    }
    value_release(message);
}

/*
 * False if time ran out first. Notices that these give rise to wait for the next time, or two could
 * keep each other going.
 */
static bool give_notices(Machine *machine, double deadline)
{
    const Tcl_Size count = machine->server->notices.count;
    Tcl_Size given = 0;
    while (given < count && (given == 0 || !has_passed(machine, deadline))) {
        const Notice notice = machine->server->notices.items[given++];
        run_task_tell_system(machine, notice.player, notice.verb,
                             LIST_OF(value_obj(notice.player)));
    }
    for (Tcl_Size i = given; i < machine->server->notices.count; i++) {
        machine->server->notices.items[i - given] = machine->server->notices.items[i];
    }
    machine->server->notices.count -= given;
    return given == count;
}

/*
 * Calls the `recycle` verbs of what has been let go. What they let go in turn waits for the next
 * time, and so does what there is no time for.
 */
static void finalize(Machine *machine, double deadline)
{
    World *const world = machine->world;
    const Server *const server = machine->server;
    const int64_t limit = machine->effort + EFFORT_OF_A_CALL;
    const double end = fmin(deadline, end_of_call(machine));
    for (Tcl_Size left = collector_begin_batch(world);
         left > 0 && !server->is_closed && !server->is_interrupted; left--) {
        run_task_finalize(machine, collector_take(world));
        if (machine->effort >= limit || has_passed(machine, end)) {
            break;
        }
    }
    collector_sweep(world, false);
}

/*
 * False if time ran out first. A callback may send a line, and so come here again; the outer call
 * then finishes the job.
 */
static bool settle(Machine *machine, double deadline)
{
    bool is_done = true;
    if (has_chores(machine) && !machine->server->is_interrupted) {
        machine->server->is_settling = true;
        is_done = give_notices(machine, deadline);
        machine->world->collection.is_requested |= machine->server->wants_dump;
        if (must_finalize(machine)) {
            finalize(machine, deadline);
        }
        if (machine->server->wants_dump) {
            checkpoint(machine);
            machine->server->wants_dump = false;
        }
        connection_settle_all(machine);
        tell_of_shutdown(machine);
        machine->server->is_settling = false;
    }
    return is_done;
}

static int conclude(Machine *machine)
{
    const bool is_interrupted = machine->server->is_interrupted;
    machine->server->is_interrupted = false;
    if (!is_interrupted) {
        wire_send_all(machine);
    }
    scheduler_arm(machine);
    return is_interrupted ? TCL_ERROR : TCL_OK;
}

int scheduler_settle(Machine *machine)
{
    if (!has_chores(machine)) {
        return TCL_OK;
    }
    settle(machine, HUGE_VAL);
    return conclude(machine);
}

/* False if there is no going on. */
static bool after_task(Machine *machine, double deadline)
{
    const bool is_settled = settle(machine, deadline);
    machine->server->is_interrupted =
        machine->server->is_interrupted || !machine_host_allows(machine);
    return is_settled && !machine->server->is_interrupted && !machine->server->is_closed;
}

static double end_of_turn(const Machine *machine)
{
    return machine->settings.is_virtual ? HUGE_VAL
                                        : server_running_seconds(machine) + SECONDS_OF_A_TURN;
}

/* False if there is no going on. Out of time, it notes who is next, so that nobody is starved. */
static bool serve_connections(Machine *machine, double deadline)
{
    Server *const server = machine->server;
    int64_t serial = server->last_served;
    server->last_served = 0;
    for (Connection *next = switchboard_next_active(&server->connections, serial); next != NULL;
         next = switchboard_next_active(&server->connections, serial)) {
        serial = next->serial;
        if (input_serve(next) &&
            (!after_task(machine, deadline) || has_passed(machine, deadline))) {
            server->last_served = has_passed(machine, deadline) ? serial : 0;
            return false;
        }
    }
    return true;
}

/* `awaited`, which may be NULL, ends the round when it ends. */
static bool run_round(Machine *machine, double deadline, const Task *awaited)
{
    const double now = machine_now(machine);
    const int64_t last_arrival = machine->server->queue.arrivals;
    bool going = after_task(machine, deadline) && serve_connections(machine, deadline);
    const int64_t limit = machine->effort + EFFORT_OF_A_ROUND;
    const double end = fmin(deadline, end_of_turn(machine));
    bool has_room = true;
    for (Task *task = queue_first(&machine->server->queue);
         going && has_room && task != NULL && task->waiting->wake <= now &&
         task->waiting->arrival <= last_arrival;
         task = queue_first(&machine->server->queue)) {
        run_task_continue(task);
        going = after_task(machine, deadline) && (awaited == NULL || awaited->state != TASK_ENDED);
        has_room = machine->effort < limit && !has_passed(machine, end);
    }
    return going && (awaited == NULL || awaited->state != TASK_ENDED);
}

static bool drain(Machine *machine, Bound bound, const Task *awaited)
{
    bool going = true;
    do {
        going = !is_busy(machine) || run_round(machine, bound.last_task, awaited);
        machine->effort++;
    } while (going && machine->effort < bound.effort && is_busy(machine) &&
             !has_passed(machine, fmin(bound.last_round, bound.last_task)) &&
             (awaited == NULL || !task_is_overdue(awaited)));
    return going && !machine->server->is_closed;
}

int scheduler_drain(Machine *machine)
{
    drain(machine, (Bound){machine->effort + EFFORT_OF_A_CALL, HUGE_VAL, end_of_call(machine)},
          NULL);
    return conclude(machine);
}

static int run_turn(Machine *machine, double last_task)
{
    drain(machine, (Bound){machine->effort + EFFORT_OF_A_ROUND, end_of_turn(machine), last_task},
          NULL);
    return conclude(machine);
}

int scheduler_run_briefly(Machine *machine)
{
    return run_turn(machine, end_of_call(machine));
}

static Pace fresh_pace(const Machine *machine)
{
    return (Pace){machine->virtual_now, machine->effort + EFFORT_OF_A_CALL};
}

/* A stride never passes a task that sleeps for longer than the restless ones. */
static double next_stop(Machine *machine, Pace *pace, double goal)
{
    const double now = machine->virtual_now;
    const double due = next_due(machine);
    const bool is_spent = machine->effort >= pace->limit;
    if (due <= now || (is_spent && due < now + LEAST_STRIDE)) {
        const double stride = goal <= LAST_TIME ? (goal - now) / STRIDES_TO_GOAL : 0.0;
        return fmin(now + fmax(stride, LEAST_STRIDE),
                    queue_next_after(&machine->server->queue, now + LEAST_STRIDE));
    }
    if (is_spent || due >= pace->since + 1.0) {
        *pace = fresh_pace(machine);
    }
    return due;
}

/* Runs what is due, then moves the clock to what is next, but not past `end`. */
static bool step(Machine *machine, double end, Pace *pace, const Task *awaited)
{
    if (!drain(machine, (Bound){pace->limit, HUGE_VAL, HUGE_VAL}, awaited) ||
        !machine->settings.is_virtual || machine->virtual_now >= end) {
        return false;
    }
    const double next = next_stop(machine, pace, awaited == NULL ? end : awaited->waiting->wake);
    if (awaited != NULL && next > end) {
        return false;
    }
    machine->virtual_now = fmin(next, end);
    return true;
}

int scheduler_advance(Machine *machine, double seconds)
{
    const double end = machine->virtual_now + seconds;
    Pace pace = fresh_pace(machine);
    while (step(machine, end, &pace, NULL)) {
    }
    return conclude(machine);
}

int scheduler_await(const Task *task)
{
    Machine *const machine = task->machine;
    int64_t patience = machine->effort + EFFORT_OF_A_VIGIL;
    Pace pace = fresh_pace(machine);
    while (task->state != TASK_ENDED && !task_is_overdue(task) && machine->effort < patience &&
           step(machine, LAST_TIME, &pace, task)) {
        /* Only a wait with no end of its own is given up on, in a world that never falls still. */
        patience =
            task->waiting->wake <= LAST_TIME ? machine->effort + EFFORT_OF_A_VIGIL : patience;
    }
    return conclude(machine);
}

static void on_timer(void *data)
{
    Machine *const machine = machine_retain(data);
    Tcl_Interp *const interp = machine->runtime->interp;
    machine->server->timer = NULL;
    Tcl_Preserve(interp);
    if (!machine->is_polling && !Tcl_InterpDeleted(interp)) {
        Tcl_InterpState state = Tcl_SaveInterpState(interp, TCL_OK);
        machine->is_broken_off = false;
        if (run_turn(machine, end_of_turn(machine)) != TCL_OK && !machine->is_broken_off) {
            machine_report(interp, TCL_ERROR);
        }
        Tcl_RestoreInterpState(interp, state);
    }
    /* With a moment's rest, idle callbacks get their turn and `update` returns. */
    Tcl_DeleteTimerHandler(machine->server->timer);
    machine->server->timer = NULL;
    machine->server->rests_until = machine_now(machine) + (is_busy(machine) ? 0.001 : 0.0);
    if (!Tcl_InterpDeleted(interp)) {
        scheduler_arm(machine);
    }
    Tcl_Release(interp);
    machine_release(machine);
}

/* Output stays unsent when the host interrupts a call. */
static double next_turn(Machine *machine)
{
    return machine->server->unsent.count > 0 && machine->stopped == NULL ? 0.0 : next_due(machine);
}

void scheduler_arm(Machine *machine)
{
    const double due = machine->server->is_closed || machine->settings.is_virtual
                           ? HUGE_VAL
                           : fmax(next_turn(machine), machine->server->rests_until);
    if (machine->server->timer != NULL && isfinite(due) && machine->server->timer_due <= due) {
        return;
    }
    Tcl_DeleteTimerHandler(machine->server->timer);
    machine->server->timer = NULL;
    if (isfinite(due)) {
        const double milliseconds = ceil(fmax(0.0, due - machine_now(machine)) * 1000.0);
        machine->server->timer =
            Tcl_CreateTimerHandler((int)fmin(milliseconds, INT_MAX), on_timer, machine);
        machine->server->timer_due = due;
    }
}

void scheduler_use_clock(Machine *machine, bool is_virtual)
{
    if (is_virtual == machine->settings.is_virtual) {
        return;
    }
    const double before = machine_now(machine);
    machine->virtual_now = floor(before);
    machine->settings.is_virtual = is_virtual;
    const double shift = machine_now(machine) - before;
    for (Tcl_Size i = 0; i < machine->server->queue.heap.count; i++) {
        machine->server->queue.heap.items[i]->waiting->wake += shift;
    }
    for (Tcl_Size i = 0; i < machine->server->connections.open.count; i++) {
        machine->server->connections.open.items[i]->connected_at += shift;
        machine->server->connections.open.items[i]->active_at += shift;
    }
    scheduler_arm(machine);
}
