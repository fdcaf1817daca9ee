/* Talking to connections, and asking about them. */
#include "builtin/access.h"
#include "builtin/bytes.h"
#include "builtin/families.h"
#include "builtin/http.h"
#include "builtin/telnet.h"
#include "server/input.h"
#include "server/server_options.h"
#include "server/waiting.h"
#include "value/list.h"
#include "value/map.h"
#include "value/print.h"
#include "vm/memory_cap.h"
#include "world/property.h"

#include <math.h>

enum {
    NOMINAL_OUTPUT_BYTES = 65536,
    NAME_ADDRESS = 1,
    USUAL_PORT = 7777
};

static Connection *named_connection(const Call *call)
{
    return connection_of(call->task->machine, call->args[0].integer);
}

static bool is_permitted(const Call *call)
{
    return access_check(call, access_acts_for(call, call->args[0].integer), call->args[0]);
}

static Connection *connection_or_refuse(const Call *call, Value who)
{
    Connection *const connection = connection_of(call->task->machine, who.integer);
    if (connection == NULL) {
        RAISE(call->meter, E_INVARG, "%v is not connected", who);
    }
    return connection;
}

Connection *access_connection(const Call *call)
{
    return is_permitted(call) ? connection_or_refuse(call, call->args[0]) : NULL;
}

static bool notify_binary(const Call *call, Connection *connection)
{
    Builder raw;
    builder_init(&raw, call->meter);
    connection_retain(connection);
    const Value lines = bytes_decode(&raw, call->args[1], NULL) ? telnet_lines(&raw) : VALUE_FAILED;
    builder_discard(&raw);
    for (Tcl_Size i = 0;
         !value_failed(lines) && connection->state == CONNECTION_OPEN && i < lines.list->length;
         i++) {
        const Value line = lines.list->items[i];
        if (i + 1 < lines.list->length) {
            connection_print(connection, line);
        } else if (text_size(line.text) > 0) {
            connection_print_part(connection, line);
        }
    }
    connection_release(connection);
    value_release(lines);
    return !value_failed(lines);
}

/* For a host that takes bytes: a binary string, or text that no newline follows. */
static bool notify_raw(const Call *call, Connection *connection)
{
    Builder raw;
    builder_init(&raw, call->meter);
    connection_retain(connection);
    bool is_whole = true;
    if (connection->is_binary) {
        is_whole = bytes_decode(&raw, call->args[1], NULL);
    } else {
        bytes_add_utf8(&raw, call->args[1].text);
    }
    is_whole = is_whole && !raw.failed;
    if (is_whole && raw.size > 0 && connection->state == CONNECTION_OPEN) {
        connection_print_raw(connection, raw.bytes, raw.size);
    }
    builder_discard(&raw);
    connection_release(connection);
    return is_whole;
}

static Value builtin_notify(const Call *call)
{
    if (!is_permitted(call) || !meter_charge(call->meter, (size_t)text_size(call->args[1].text))) {
        return VALUE_FAILED;
    }
    Connection *const connection = named_connection(call);
    if (connection != NULL && memory_cap_is_reached(call->task) &&
        !memory_cap_may_print(call->task, connection_pending_output(connection),
                              text_size(call->args[1].text))) {
        return VALUE_FAILED;
    }
    if (connection != NULL && connection_takes_raw(connection) &&
        (connection->is_binary || call_flag(call, 3, false))) {
        return value_if(notify_raw(call, connection), value_int(1));
    }
    if (connection != NULL && connection->is_binary) {
        return value_if(notify_binary(call, connection), value_int(1));
    }
    if (connection != NULL) {
        (call_flag(call, 3, false) ? connection_print_part : connection_print)(connection,
                                                                               call->args[1]);
    }
    return value_int(1);
}

/* Without an argument, only the task that the player's last line began may read the next. */
static Connection *connection_to_read(const Call *call, Tcl_Size index)
{
    const Machine *const machine = call->task->machine;
    if (call->count > index) {
        const Value who = call->args[index];
        const Object *const player = world_object(machine->world, who.integer);
        const bool is_allowed =
            player != NULL ? access_acts_for(call, player->owner) : access_is_wizard(call);
        return access_check(call, is_allowed, who) ? connection_or_refuse(call, who) : NULL;
    }
    Connection *const connection = connection_of(machine, call->task->bottom->player);
    if (connection == NULL) {
        (void)RAISE(call->meter, E_PERM, "there is nothing to read, since %v is not connected",
                    value_obj(call->task->bottom->player));
        return NULL;
    }
    const bool is_allowed = connection->on_read != NULL
                                ? access_acts_for(call, connection->player)
                                : access_is_wizard(call) && connection->last_task == call->task->id;
    return access_check(call, is_allowed, value_obj(call->task->bottom->player)) ? connection
                                                                                 : NULL;
}

static Value await_input(const Call *call, Connection *connection)
{
    return connection->reader == NULL
               ? waiting_read(call->task, connection)
               : RAISE(call->meter, E_INVARG, "another task is reading from %v",
                       value_obj(connection->player));
}

static Value builtin_read(const Call *call)
{
    Connection *const connection = connection_to_read(call, 0);
    if (connection == NULL) {
        return VALUE_FAILED;
    }
    if (call_flag(call, 1, false)) {
        return lines_count(&connection->input) > 0 ? lines_pop(&connection->input) : value_int(0);
    }
    connection_ask_for_line(connection);
    return await_input(call, connection);
}

static Value builtin_read_http(const Call *call)
{
    Tcl_Obj *const kind = call->args[0].text;
    const bool is_request = text_is_word(text_bytes(kind), text_size(kind), "request");
    if (!is_request && !text_is_word(text_bytes(kind), text_size(kind), "response")) {
        return RAISE(call->meter, E_INVARG, "expected \"request\" or \"response\", not %v",
                     call->args[0]);
    }
    Connection *const connection = connection_to_read(call, 1);
    if (connection == NULL) {
        return VALUE_FAILED;
    }
    const Value result = await_input(call, connection_retain(connection));
    if (connection->reader == call->task) {
        connection->gatherer = http_gatherer(call->meter->commons, is_request);
    }
    connection_release(connection);
    return result;
}

static Value builtin_force_input(const Call *call)
{
    if (!is_permitted(call)) {
        return VALUE_FAILED;
    }
    Connection *const connection = named_connection(call);
    const int64_t work = connection == NULL ? 0 : lines_count(&connection->input);
    const bool added = connection == NULL || input_force(call->meter, connection, call->args[1],
                                                         call_flag(call, 2, false));
    return value_if(added && meter_spend(call->meter, work), value_int(0));
}

static Value builtin_flush_input(const Call *call)
{
    if (!is_permitted(call)) {
        return VALUE_FAILED;
    }
    if (named_connection(call) != NULL) {
        input_flush(named_connection(call), call_flag(call, 1, false));
    }
    return value_int(0);
}

static Value builtin_boot_player(const Call *call)
{
    if (!is_permitted(call)) {
        return VALUE_FAILED;
    }
    connection_close(named_connection(call), CLOSED_BY_BOOT);
    return value_int(0);
}

static Value builtin_switch_player(const Call *call)
{
    Connection *const connection =
        access_needs_wizard(call) ? connection_or_refuse(call, call->args[0]) : NULL;
    const ObjectId player = call->args[1].integer;
    if (connection == NULL) {
        return VALUE_FAILED;
    }
    if (player == connection->player || !world_has_flag(access_world(call), player, FLAG_PLAYER)) {
        return RAISE(call->meter, E_INVARG, "%v is not another player", call->args[1]);
    }
    connection_log_in(connection, player, false, call_flag(call, 2, false));
    return value_int(0);
}

static Value builtin_connected_players(const Call *call)
{
    const Switchboard *const board = &call->task->machine->server->connections;
    const Value players = list_new(call->meter, board->open.count);
    for (Tcl_Size i = board->open.count - 1; i >= 0 && !value_failed(players); i--) {
        if (board->open.items[i]->player >= 0 || call_flag(call, 0, false)) {
            list_push(players.list, value_obj(board->open.items[i]->player));
        }
    }
    return players;
}

static Value seconds_since(const Call *call, double time)
{
    return value_int((int64_t)(floor(machine_now(call->task->machine)) - floor(time)));
}

static Value builtin_connected_seconds(const Call *call)
{
    if (call->args[0].integer < 0) {
        return RAISE(call->meter, E_INVARG, "%v is not connected", call->args[0]);
    }
    const Connection *const connection = connection_or_refuse(call, call->args[0]);
    return connection == NULL ? VALUE_FAILED : seconds_since(call, connection->connected_at);
}

static Value builtin_idle_seconds(const Call *call)
{
    const Connection *const connection = connection_or_refuse(call, call->args[0]);
    return connection == NULL ? VALUE_FAILED : seconds_since(call, connection->active_at);
}

static Value builtin_buffered_output_length(const Call *call)
{
    if (call->count == 0) {
        return value_int(
            server_options_int(call->task->machine, "max_queued_output", 1, NOMINAL_OUTPUT_BYTES));
    }
    return value_if(connection_or_refuse(call, call->args[0]) != NULL && is_permitted(call),
                    value_int(0));
}

static Value builtin_output_delimiters(const Call *call)
{
    const Connection *const connection = access_connection(call);
    return connection == NULL
               ? VALUE_FAILED
               : LIST_OF(value_retain(connection->prefix), value_retain(connection->suffix));
}

static int64_t local_port(const Call *call)
{
    const int64_t port = call->task->machine->settings.port;
    return port != 0 ? port : USUAL_PORT;
}

static Value look_up(const Connection *connection)
{
    const char *const address = text_bytes(connection->address);
    return text_from_c(
        strcmp(address, "127.0.0.1") == 0 || strcmp(address, "::1") == 0 ? "localhost" : address);
}

static Value host_name(const Connection *connection)
{
    return connection->is_named ? look_up(connection) : text_from_obj(connection->address);
}

static Value builtin_connection_name(const Call *call)
{
    const Connection *const connection = access_connection(call);
    if (connection == NULL) {
        return VALUE_FAILED;
    }
    const bool is_lambda = call->count == 1 && world_is_lambda(access_world(call));
    if (call_int(call, 1, 0) == NAME_ADDRESS) {
        return text_from_obj(connection->address);
    }
    const Value host = host_name(connection);
    if (call->count == 1 && !is_lambda) {
        return host;
    }
    Tcl_Obj *const name = Tcl_ObjPrintf("port %s from %s", print_digits(local_port(call)).text,
                                        text_bytes(host.text));
    if (!is_lambda) {
        Tcl_AppendPrintfToObj(name, " [%s]", text_bytes(connection->address));
    }
    Tcl_AppendPrintfToObj(name, ", port %s", print_digits(connection->port).text);
    value_release(host);
    return text_from_obj(name);
}

static Value builtin_connection_name_lookup(const Call *call)
{
    Connection *const connection = access_connection(call);
    if (connection == NULL) {
        return VALUE_FAILED;
    }
    connection->is_named |= call_flag(call, 1, false);
    return look_up(connection);
}

static Value builtin_connection_info(const Call *call)
{
    const Connection *const connection = connection_or_refuse(call, call->args[0]);
    if (connection == NULL || !is_permitted(call)) {
        return VALUE_FAILED;
    }
    const bool is_ipv6 = strchr(text_bytes(connection->address), ':') != NULL;
    return MAP_OF(call->meter, {"destination_address", host_name(connection)},
                  {"destination_ip", text_from_obj(connection->address)},
                  {"destination_port", value_int(connection->port)}, {"outbound", value_int(0)},
                  {"protocol", text_from_c(is_ipv6 ? "IPv6" : "IPv4")},
                  {"source_address", text_from_c("localhost")},
                  {"source_ip", text_from_c(is_ipv6 ? "::1" : "127.0.0.1")},
                  {"source_port", value_int(local_port(call))});
}

static Value builtin_listeners(const Call *call)
{
    const Value port = value_int(local_port(call));
    const Value which = call->count > 0 ? call->args[0] : port;
    const bool is_wanted = which.type == TYPE_OBJ
                               ? which.integer == SYSTEM_OBJECT
                               : which.type == TYPE_INT && which.integer == port.integer;
    if (!is_wanted) {
        return list_of(0, NULL);
    }
    const Value listener =
        world_is_lambda(access_world(call))
            ? LIST_OF(value_obj(SYSTEM_OBJECT), port, value_int(1))
            : MAP_OF(call->meter, {"interface", text_from_c("localhost")}, {"ipv6", value_int(0)},
                     {"object", value_obj(SYSTEM_OBJECT)}, {"port", port},
                     {"print-messages", value_int(1)});
    return value_failed(listener) ? listener : LIST_OF(listener);
}

static const Builtin rows[] = {
    {{"boot_player", 1, 1, "o"},
     builtin_boot_player,
     BUILTIN_PLAIN,
     "(player) Closes the connection."},
    {{"buffered_output_length", 0, 1, "o"},
     builtin_buffered_output_length,
     BUILTIN_PLAIN,
     "(player) 0, since output goes to the host between tasks; without a player, the server's "
     "nominal limit."},
    {{"connected_players", 0, 1, "a"},
     builtin_connected_players,
     BUILTIN_PLAIN,
     "(include_all) Newest first; with the flag, also connections that have not logged in."},
    {{"connected_seconds", 1, 1, "o"},
     builtin_connected_seconds,
     BUILTIN_PLAIN,
     "(player) Seconds since logging in."},
    {{"connection_info", 1, 1, "o"},
     builtin_connection_info,
     BUILTIN_PLAIN,
     "(player) A map of the addresses and ports that the host gave."},
    {{"connection_name", 1, 2, "oi"},
     builtin_connection_name,
     BUILTIN_PLAIN,
     "(player, method) Its host; with 1 its address; with another number, or in a LambdaMOO "
     "database, the long form."},
    {{"connection_name_lookup", 1, 2, "oa"},
     builtin_connection_name_lookup,
     BUILTIN_PLAIN,
     "(player, record) Its address, or `localhost`; no DNS is asked."},
    {{"flush_input", 1, 2, "oa"},
     builtin_flush_input,
     BUILTIN_PLAIN,
     "(player, show) Drops the lines that wait."},
    {{"force_input", 2, 3, "osa"},
     builtin_force_input,
     BUILTIN_PLAIN,
     "(player, line, at_front) Queues a line as if it had been typed."},
    {{"idle_seconds", 1, 1, "o"},
     builtin_idle_seconds,
     BUILTIN_PLAIN,
     "(player) Seconds since the last line."},
    {{"listeners", 0, 1, "a"},
     builtin_listeners,
     BUILTIN_PLAIN,
     "(which) The one listener, #0, on the world's `-port`."},
    {{"notify", 2, 4, "osaa"},
     builtin_notify,
     BUILTIN_PLAIN,
     "(player, line, no_flush, no_newline) Prints a line or, in binary mode, a binary string."},
    {{"output_delimiters", 1, 1, "o"},
     builtin_output_delimiters,
     BUILTIN_PLAIN,
     "(player) What `PREFIX` and `SUFFIX` have set."},
    {{"read", 0, 2, "oa"},
     builtin_read,
     BUILTIN_PLAIN,
     "(player, no_wait) Waits for the next line; with the flag, gives 0 if there is none."},
    {{"read_http", 1, 2, "so"},
     builtin_read_http,
     BUILTIN_PLAIN,
     "(kind, player) Waits for an HTTP `request` or `response` in binary strings, and gives a map "
     "of its parts or of its `error`."},
    {{"switch_player", 2, 3, "ooi"},
     builtin_switch_player,
     BUILTIN_PLAIN,
     "(old, new, silent) Gives a connection to another player. For wizards."},
};

FAMILY(connections, "Connections");
