#include "server/connection.h"

#include "server/server_options.h"
#include "server/waiting.h"
#include "server/wire.h"
#include "value/builder.h"
#include "value/list.h"

enum {
    MOST_OUTPUT_BYTES = 16 << 20
};

const char *intrinsic_name(Intrinsic intrinsic)
{
    static const char *const names[] = {
#define X(name, spelling) spelling,
        MOO_INTRINSICS(X)
#undef X
    };
    return names[intrinsic];
}

Intrinsic intrinsic_named(const char *word)
{
    const size_t size = strlen(word);
    if (size >= strlen(".pr") && size <= strlen(".program") &&
        Tcl_UtfNcasecmp(word, ".program", (unsigned long)size) == 0) {
        return INTRINSIC_PROGRAM;
    }
    int intrinsic = INTRINSIC_PREFIX;
    while (intrinsic < INTRINSIC_COUNT && strcmp(word, intrinsic_name((Intrinsic)intrinsic)) != 0) {
        intrinsic++;
    }
    return (Intrinsic)intrinsic;
}

Connection *connection_new(Machine *machine)
{
    const Value empty = machine->runtime->commons.empty_string;
    const Value flush = server_options_value(machine, "default_flush_command");
    Connection *const connection = memory_new(sizeof *connection);
    connection->references = 2;
    connection->machine = machine_retain(machine);
    connection->serial = ++machine->server->connections_made;
    /* #-2 and #-3 mean an ambiguous and a failed match. */
    connection->player = -3 - connection->serial;
    connection->connected_at = connection->active_at = machine_now(machine);
    connection->input = connection->out_of_band = connection->output =
        (Lines){.headroom = &machine->headroom};
    connection->programming = connection->unfinished = VALUE_NONE;
    connection->prefix = value_retain(empty);
    connection->suffix = value_retain(empty);
    connection->flush_command = flush.type == TYPE_NONE
                                    ? text_from_c(".flush")
                                    : value_retain(flush.type == TYPE_STR ? flush : empty);
    connection->echoes = true;
    connection->is_named = !value_is_true(server_options_value(machine, "no_name_lookup"));
    connection->keep_alive = (KeepAlive){.count = 5, .idle = 300, .interval = 120};
    connection->intrinsics = (1U << INTRINSIC_COUNT) - 1;
    Tcl_DStringInit(&connection->wire.bytes);
    switchboard_add(&machine->server->connections, connection);
    return connection;
}

void connection_forget_callbacks(Connection *connection)
{
    machine_set_word(&connection->on_output, NULL);
    machine_set_word(&connection->on_raw, NULL);
    machine_set_word(&connection->on_bytes, NULL);
    machine_set_word(&connection->on_close, NULL);
}

void connection_release(TAKEN Connection *connection)
{
    if (--connection->references > 0) {
        return;
    }
    connection_forget_reader(connection);
    const Value held[] = {lines_take(&connection->input),
                          lines_take(&connection->out_of_band),
                          lines_take(&connection->output),
                          connection->programming,
                          connection->prefix,
                          connection->suffix,
                          connection->flush_command,
                          connection->unfinished};
    for (Tcl_Size i = 0; i < COUNT_OF(held); i++) {
        value_release(held[i]);
    }
    Tcl_DStringFree(&connection->wire.bytes);
    connection_forget_callbacks(connection);
    machine_set_word(&connection->on_read, NULL);
    machine_set_word(&connection->address, NULL);
    machine_release(connection->machine);
    free(connection);
}

BORROWED Connection *connection_of(const Machine *machine, ObjectId player)
{
    return switchboard_find(&machine->server->connections, player);
}

static void unsettle(Connection *connection)
{
    if (!connection->is_unsettled) {
        connection->is_unsettled = true;
        ARRAY_PUSH(connection->machine->server->unsettled, connection_retain(connection));
    }
}

void connection_ask_for_line(Connection *connection)
{
    if (connection->on_read != NULL) {
        unsettle(connection);
    }
}

void connection_print_part(Connection *connection, Value text)
{
    Meter meter;
    meter_init(&meter, &connection->machine->runtime->commons);
    if (connection->unfinished.type != TYPE_STR) {
        connection->unfinished = value_retain(text);
    } else if (!text_append(&meter, &connection->unfinished, text.text)) {
        connection->lost++;
    }
    fault_clear(&meter.fault);
    unsettle(connection);
}

static void queue_output(Connection *connection, TAKEN Line line)
{
    while (lines_weight(&connection->output) > MOST_OUTPUT_BYTES) {
        value_release(lines_pop(&connection->output));
        connection->lost++;
    }
    lines_push(&connection->output, line, false);
    unsettle(connection);
}

void connection_print(Connection *connection, Value line)
{
    const bool is_whole = connection->unfinished.type != TYPE_STR;
    if (!is_whole) {
        connection_print_part(connection, line);
    }
    queue_output(connection, (Line){.text = is_whole ? value_retain(line)
                                                     : value_take(&connection->unfinished)});
}

void connection_print_raw(Connection *connection, const char *bytes, Tcl_Size size)
{
    Tcl_Obj *const array = Tcl_NewByteArrayObj((const unsigned char *)bytes, size);
    queue_output(connection, (Line){.text = text_from_obj(array), .is_raw = true});
}

void connection_tell(Machine *machine, ObjectId player, TAKEN Value line)
{
    Connection *const connection = connection_of(machine, player);
    if (connection != NULL) {
        connection_print(connection, line);
    }
    value_release(line);
}

static void finish_output(Connection *connection)
{
    if (connection->unfinished.type == TYPE_STR) {
        lines_push(&connection->output, (Line){.text = value_take(&connection->unfinished)}, false);
    }
    if (connection->lost > 0) {
        Tcl_Obj *const notice = Tcl_ObjPrintf(
            ">> Network buffer overflow: %ld lines of output to you have been lost <<",
            (long)connection->lost);
        lines_push(&connection->output, (Line){.text = text_from_obj(notice)}, true);
        connection->lost = 0;
    }
}

Value connection_take_output(Connection *connection)
{
    finish_output(connection);
    return lines_take(&connection->output);
}

int64_t connection_pending_output(const Connection *connection)
{
    return lines_weight(&connection->output) +
           (connection->unfinished.type == TYPE_STR ? text_size(connection->unfinished.text) : 0);
}

void connection_measure(const Connection *connection, Footprint *footprint)
{
    footprint_add_block(footprint, sizeof *connection);
    lines_measure(&connection->input, footprint);
    lines_measure(&connection->out_of_band, footprint);
    lines_measure(&connection->output, footprint);
    footprint_add(footprint, connection->programming);
    footprint_add(footprint, connection->prefix);
    footprint_add(footprint, connection->suffix);
    footprint_add(footprint, connection->flush_command);
    footprint_add(footprint, connection->unfinished);
    if (connection->gatherer != NULL) {
        connection->gatherer->measure(connection->gatherer, footprint);
    }
}

void connection_forget_reader(Connection *connection)
{
    if (connection->gatherer != NULL) {
        connection->gatherer->discard(connection->gatherer);
    }
    connection->gatherer = NULL;
    connection->reader = NULL;
}

static void announce(Connection *connection, const char *option, const char *fallback)
{
    const Value message = server_options_message(connection->machine, option, fallback);
    for (Tcl_Size i = 0; i < message.list->length; i++) {
        connection_print(connection, message.list->items[i]);
    }
    value_release(message);
}

static void give_notice(Machine *machine, const char *verb, ObjectId player)
{
    const Notice notice = {verb, player};
    ARRAY_PUSH(machine->server->notices, notice);
    machine->headroom -= (int64_t)sizeof notice;
}

void connection_log_in(Connection *connection, ObjectId player, bool is_new, bool is_silent)
{
    Machine *const machine = connection->machine;
    Connection *const old = connection_of(machine, player);
    const bool redirects = old != NULL;
    connection_close(old, CLOSED_BY_REDIRECTION);
    if (connection->player >= 0) {
        give_notice(machine, "user_disconnected", connection->player);
    }
    give_notice(machine,
                redirects ? "user_reconnected"
                : is_new  ? "user_created"
                          : "user_connected",
                player);
    switchboard_assign(&machine->server->connections, connection, player);
    connection->connected_at = machine_now(machine);
    if (redirects && !is_silent) {
        announce(connection, "redirect_to_msg", "*** Redirecting old connection to this port ***");
    } else if (!is_silent) {
        announce(connection, is_new ? "create_msg" : "connect_msg",
                 is_new ? "*** Created ***" : "*** Connected ***");
    }
}

static void unlist(Connection *connection)
{
    switchboard_remove(&connection->machine->server->connections, connection);
    connection->state = CONNECTION_CLOSING;
    unsettle(connection);
    connection_release(connection);
}

void connection_close(Connection *connection, Closing reason)
{
    static const struct {
        const char *option, *message, *farewell;
    } closings[] = {
        [CLOSED_BY_CLIENT] = {NULL, NULL, "user_client_disconnected"},
        [CLOSED_BY_BOOT] = {"boot_msg", "*** Disconnected ***", "user_disconnected"},
        [CLOSED_BY_RECYCLING] = {"recycle_msg", "*** Recycled ***", NULL},
        [CLOSED_BY_TIMEOUT] = {"timeout_msg", "*** Timed-out waiting for login. ***",
                               "user_disconnected"},
        [CLOSED_BY_REDIRECTION] = {"redirect_from_msg",
                                   "*** Redirecting connection to new port ***", NULL},
    };
    if (connection == NULL || connection->state != CONNECTION_OPEN) {
        return;
    }
    if (closings[reason].option != NULL) {
        announce(connection, closings[reason].option, closings[reason].message);
    }
    if (connection->reader != NULL) {
        waiting_resume(connection->reader, value_err(E_INVARG));
    }
    if (closings[reason].farewell != NULL) {
        give_notice(connection->machine, closings[reason].farewell, connection->player);
    }
    unlist(connection);
}

static void deliver(Connection *connection)
{
    finish_output(connection);
    Lines lines = connection->output;
    connection->output = (Lines){.headroom = lines.headroom};
    for (Tcl_Size i = lines.first; i < lines.lines.count && connection->on_output != NULL; i++) {
        const Line *const line = &lines.lines.items[i];
        machine_tell(connection->machine, line->is_raw ? connection->on_raw : connection->on_output,
                     1, &line->text.text);
    }
    value_release(lines_take(&lines));
}

static void settle(Connection *connection)
{
    Machine *const machine = connection->machine;
    if (connection->on_output != NULL) {
        deliver(connection);
    } else if (connection->on_bytes != NULL) {
        finish_output(connection);
        wire_gather(connection);
    }
    if (connection->reader != NULL && connection->on_read != NULL) {
        machine_tell(machine, connection->on_read, 0, NULL);
    }
    if (connection->state == CONNECTION_CLOSING && !connection->is_unsettled) {
        connection->state = CONNECTION_CLOSED;
        wire_send(connection);
        machine_tell(machine, connection->on_close, 0, NULL);
    }
}

/* What the callbacks give rise to waits for the next time, or one could keep this going. */
void connection_settle_all(Machine *machine)
{
    Connection **const connections = machine->server->unsettled.items;
    const Tcl_Size count = machine->server->unsettled.count;
    memset(&machine->server->unsettled, 0, sizeof machine->server->unsettled);
    for (Tcl_Size i = 0; i < count; i++) {
        connections[i]->is_unsettled = false;
        settle(connections[i]);
        connection_release(connections[i]);
    }
    free(connections);
}

void connection_drop_all(Machine *machine)
{
    Server *const server = machine->server;
    while (server->connections.open.count > 0) {
        unlist(server->connections.open.items[server->connections.open.count - 1]);
    }
    while (server->unsettled.count > 0) {
        Connection *const connection = server->unsettled.items[--server->unsettled.count];
        connection->state = CONNECTION_CLOSED;
        connection_release(connection);
    }
    while (server->unsent.count > 0) {
        connection_release(server->unsent.items[--server->unsent.count]);
    }
}
