#include "server/input.h"

#include "server/command_parser.h"
#include "server/dot_program.h"
#include "server/proxy.h"
#include "server/run_task.h"
#include "server/scheduler.h"
#include "server/server_options.h"
#include "server/waiting.h"
#include "value/list.h"

#include <math.h>

enum {
    LOGIN_SECONDS = 300,
    MARK_SIZE = 3
};

/* After a client's input has ended: how long held lines wait, and how long a command may pause. */
static const double HELD_SECONDS = 3.0;
static const double PAUSE_SECONDS = 0.25;

static void print_c(Connection *connection, const char *prefix, const char *text)
{
    const Value line = text_from_obj(Tcl_ObjPrintf("%s%s", prefix, text));
    connection_print(connection, line);
    value_release(line);
}

void input_flush(Connection *connection, bool shows_them)
{
    const Value lines = lines_take(&connection->input);
    if (shows_them && lines.list->length == 0) {
        print_c(connection, ">> ", "No pending input to flush...");
    } else if (shows_them) {
        print_c(connection, ">> ", "Flushing the following pending input:");
        for (Tcl_Size i = 0; i < lines.list->length; i++) {
            print_c(connection, ">>     ", text_bytes(lines.list->items[i].text));
        }
        print_c(connection, ">> ", "(Done flushing)");
    }
    value_release(lines);
}

static Tcl_Size lines_waiting(const Connection *connection)
{
    return lines_count(&connection->input) + lines_count(&connection->out_of_band);
}

/* If its lines go in some other way, its next turn finds that out. */
static void update_activity(Connection *connection)
{
    switchboard_set_active(
        &connection->machine->server->connections, connection,
        connection->state == CONNECTION_OPEN &&
            (lines_waiting(connection) > 0 || connection->player < 0 || connection->has_ended));
}

static bool add(Meter *meter, Connection *connection, Value line, InputKind kind, bool at_front)
{
    const char *const text = text_bytes(line.text);
    const bool sees_marks = !connection->disables_out_of_band && kind == INPUT_LINE;
    if (line.text->length > MOST_LINE_BYTES) {
        return REFUSE(meter, E_QUOTA, "a line may be at most %v bytes long",
                      value_int(MOST_LINE_BYTES));
    }
    if (lines_weight(&connection->input) + lines_weight(&connection->out_of_band) >
        MOST_INPUT_BYTES) {
        return REFUSE(meter, E_QUOTA, "at most %v bytes of input may wait on a connection",
                      value_int(MOST_INPUT_BYTES));
    }
    const bool is_out_of_band = kind == INPUT_TELNET
                                    ? !connection->disables_out_of_band
                                    : sees_marks && strncmp(text, "#$#", MARK_SIZE) == 0;
    const bool is_quoted = sees_marks && strncmp(text, "#$\"", MARK_SIZE) == 0;
    connection->arrivals++;
    lines_push(is_out_of_band ? &connection->out_of_band : &connection->input,
               (Line){.text = is_quoted ? text_from_c(text + MARK_SIZE) : value_retain(line),
                      .arrival = at_front ? -connection->arrivals : connection->arrivals},
               at_front);
    update_activity(connection);
    scheduler_arm(connection->machine);
    return true;
}

void input_begin(Connection *connection)
{
    connection->awaits_proxy = proxy_is_trusted(connection);
    if (!connection->awaits_proxy) {
        const Value empty = connection->machine->runtime->commons.empty_string;
        lines_push(&connection->input, (Line){.text = value_retain(empty)}, false);
    }
}

bool input_type(Meter *meter, Connection *connection, Value line, InputKind kind)
{
    connection->active_at = machine_now(connection->machine);
    if (text_size(line.text) > 0 &&
        text_compare(line.text, connection->flush_command.text, false) == 0) {
        input_flush(connection, true);
        return true;
    }
    return add(meter, connection, line, kind, false);
}

bool input_force(Meter *meter, Connection *connection, Value line, bool at_front)
{
    const bool is_added = add(meter, connection, line, INPUT_LINE, at_front);
    connection->lines_owed += is_added && at_front && connection->lines_owed > 0;
    return is_added;
}

void input_end(Connection *connection)
{
    if (!connection->has_ended) {
        connection->has_ended = true;
        connection->lines_owed = lines_waiting(connection);
        if (connection->lines_owed > 0) {
            connection->served_at = machine_now(connection->machine);
        }
        update_activity(connection);
        scheduler_arm(connection->machine);
    }
}

/* Whether a task of the player is about to go on, as after a command's suspend(0). */
static bool awaits_answer(const Connection *connection)
{
    const Queue *const queue = &connection->machine->server->queue;
    for (Tcl_Size i = 0; i < queue->heap.count; i++) {
        const Task *const task = queue->heap.items[i];
        if (task->waiting->wake <= connection->served_at + PAUSE_SECONDS && task->frame != NULL &&
            task->frame->player == connection->player) {
            return true;
        }
    }
    return false;
}

/* When to close a connection whose input has ended, unless it has a line that is owed its turn. */
static double closing_time(const Connection *connection)
{
    return !connection->has_ended          ? HUGE_VAL
           : lines_waiting(connection) > 0 ? connection->served_at + HELD_SECONDS
           : awaits_answer(connection)     ? HUGE_VAL
                                           : 0.0;
}

static bool has_ordinary_line(const Connection *connection)
{
    return lines_count(&connection->input) > 0 &&
           (!connection->holds_input || connection->reader != NULL);
}

static bool has_line(const Connection *connection)
{
    return lines_count(&connection->out_of_band) > 0 || has_ordinary_line(connection);
}

/* An out-of-band line overtakes only those that are held. */
static bool is_out_of_band_next(const Connection *connection)
{
    return lines_count(&connection->out_of_band) > 0 &&
           (!has_ordinary_line(connection) || lines_front(&connection->out_of_band)->arrival <
                                                  lines_front(&connection->input)->arrival);
}

static double login_deadline(const Connection *connection)
{
    if (connection->player >= 0) {
        return HUGE_VAL;
    }
    const Value seconds = server_options_value(connection->machine, "connect_timeout");
    const double idle = seconds.type == TYPE_NONE                         ? LOGIN_SECONDS
                        : seconds.type == TYPE_INT && seconds.integer > 0 ? (double)seconds.integer
                                                                          : HUGE_VAL;
    /* The servers wait until idle_seconds(), which is whole, is over the limit. */
    return connection->machine->settings.is_virtual ? connection->active_at + idle
                                                    : floor(connection->active_at) + idle + 1.0;
}

double input_next_due(Machine *machine)
{
    const Connection *idlest = NULL;
    double due = HUGE_VAL;
    for (Tcl_Size i = 0; i < machine->server->connections.active.count; i++) {
        const Connection *const connection = machine->server->connections.active.items[i];
        if (has_line(connection)) {
            return 0.0;
        }
        due = fmin(due, closing_time(connection));
        if (connection->player < 0 &&
            (idlest == NULL || connection->active_at < idlest->active_at)) {
            idlest = connection;
        }
    }
    return idlest == NULL ? due : fmin(due, login_deadline(idlest));
}

/* Calls a verb of #0 with a line's words. */
static Value offer(const Connection *connection, const char *verb, Value line, int64_t id)
{
    return run_task_call_system(connection->machine, connection->player, verb,
                                command_split(text_bytes(line.text)), line, id);
}

static int64_t begin_task(Connection *connection)
{
    return connection->last_task = machine_new_task_id(connection->machine);
}

static void log_in(Connection *connection, Value line)
{
    const World *const world = connection->machine->world;
    const Tcl_Size objects = world->objects.count;
    /* Only the first line is the proxy's own: a later one could be the client's forgery. */
    if (connection->awaits_proxy && proxy_take_header(connection, line)) {
        line = connection->machine->runtime->commons.empty_string;
    }
    connection->awaits_proxy = false;
    const Value result = offer(connection, "do_login_command", line, begin_task(connection));
    if (connection->state == CONNECTION_OPEN && connection->player < 0 && result.type == TYPE_OBJ &&
        world_has_flag(world, result.integer, FLAG_PLAYER)) {
        connection_log_in(connection, result.integer, result.integer >= objects, false);
    }
    value_release(result);
}

static bool obeys_intrinsic(Connection *connection, const ParsedCommand *parsed)
{
    const Intrinsic intrinsic = intrinsic_named(text_bytes(parsed->verb.text));
    if ((connection->intrinsics >> intrinsic & 1) == 0) {
        return false;
    }
    if (intrinsic == INTRINSIC_PROGRAM) {
        return dot_program_begin(connection, parsed->args.list);
    }
    const bool is_prefix = intrinsic == INTRINSIC_PREFIX || intrinsic == INTRINSIC_OUTPUTPREFIX;
    value_store(is_prefix ? &connection->prefix : &connection->suffix,
                value_retain(command_part(parsed, PREDEFINED_ARGSTR)));
    return true;
}

static void print_delimiter(Connection *connection, Value delimiter)
{
    if (connection->state == CONNECTION_OPEN && text_size(delimiter.text) > 0) {
        connection_print(connection, delimiter);
    }
}

static void obey(Connection *connection, Value line, const ParsedCommand *parsed)
{
    Machine *const machine = connection->machine;
    const ObjectId player = connection->player;
    const int64_t id = begin_task(connection);
    print_delimiter(connection, connection->prefix);
    Value result = offer(connection, "do_command", line, id);
    if (result.type != TYPE_PENDING && !value_failed(result) && !value_is_true(result)) {
        Opening opening = {.player = player,
                           .caller = player,
                           .name = parsed->verb,
                           .args = parsed->args,
                           .command = parsed->command,
                           .id = id};
        const bool is_huh_on_player = server_options_int(machine, "player_huh", INT64_MIN, 0) != 0;
        opening.found =
            command_find_verb(machine->world, player, parsed, is_huh_on_player, &opening.receiver);
        value_store(&result, run_task_new(machine, &opening));
        if (opening.found.verb == NULL) {
            connection_tell(machine, player, text_from_c("I couldn't understand that."));
        }
    }
    value_release(result);
    print_delimiter(connection, connection->suffix);
}

static void give_to_reader(Connection *connection, Value line)
{
    Task *const reader = connection->reader;
    Gatherer *const gatherer = connection->gatherer;
    Value rest = VALUE_NONE;
    const Value result =
        gatherer == NULL ? value_retain(line) : gatherer->gather(gatherer, line, &rest);
    if (rest.type == TYPE_STR) {
        lines_push(&connection->input, (Line){.text = rest, .arrival = INT64_MIN}, true);
        connection->lines_owed += connection->has_ended;
    }
    if (result.type != TYPE_NONE) {
        connection->last_task = reader->id;
        value_store(&reader->outcome, result);
        run_task_continue(reader);
    }
}

static void take_line(Connection *connection, Value line)
{
    ParsedCommand parsed;
    if (connection->reader != NULL) {
        give_to_reader(connection, line);
    } else if (connection->player < 0) {
        log_in(connection, line);
    } else if (connection->programming.type != TYPE_NONE) {
        dot_program_add(connection, line);
    } else if (command_parse(connection->machine->world, connection->player, text_bytes(line.text),
                             &parsed)) {
        if (!obeys_intrinsic(connection, &parsed)) {
            obey(connection, line, &parsed);
        }
        command_free(&parsed);
    }
}

bool input_serve(Connection *connection)
{
    const bool is_owed = !connection->has_ended || connection->lines_owed > 0;
    if (connection->has_ended && !(is_owed && has_line(connection)) &&
        closing_time(connection) <= machine_now(connection->machine)) {
        connection_close(connection, CLOSED_BY_CLIENT);
        return true;
    }
    if (!has_line(connection)) {
        const bool is_late = connection->player < 0 &&
                             login_deadline(connection) <= machine_now(connection->machine);
        update_activity(connection);
        connection_close(is_late ? connection : NULL, CLOSED_BY_TIMEOUT);
        return is_late;
    }
    const bool is_out_of_band = is_out_of_band_next(connection);
    const Value line = lines_pop(is_out_of_band ? &connection->out_of_band : &connection->input);
    connection->machine->effort += text_size(line.text);
    connection->lines_owed -= connection->lines_owed > 0;
    connection_retain(connection);
    if (is_out_of_band) {
        value_release(offer(connection, "do_out_of_band_command", line, 0));
    } else {
        take_line(connection, line);
    }
    if (is_owed) {
        connection->served_at = machine_now(connection->machine);
    }
    update_activity(connection);
    connection_release(connection);
    value_release(line);
    return true;
}
