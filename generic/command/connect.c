#include "command/connect.h"

#include "builtin/bytes.h"
#include "command/argument.h"
#include "command/package.h"
#include "server/input.h"
#include "server/saved_tasks.h"
#include "server/scheduler.h"
#include "value/list.h"
#include "value/print.h"

int start_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    if (objc != skip) {
        Tcl_WrongNumArgs(machine->runtime->interp, skip, objv, NULL);
        return TCL_ERROR;
    }
    if (method_check_running(machine, "start") != TCL_OK) {
        return TCL_ERROR;
    }
    saved_tasks_start(machine);
    return scheduler_drain(machine);
}

int advance_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    Tcl_Interp *const interp = machine->runtime->interp;
    double seconds = 0.0;
    if (objc != skip + 1) {
        Tcl_WrongNumArgs(interp, skip, objv, "seconds");
        return TCL_ERROR;
    }
    if (argument_seconds(interp, "advance", objv[skip], &seconds) != TCL_OK ||
        method_check_running(machine, "advance") != TCL_OK) {
        return TCL_ERROR;
    }
    if (!machine->settings.is_virtual || machine->virtual_now + seconds > LAST_TIME) {
        return argument_refuse(
            interp, E_INVARG,
            Tcl_NewStringObj(machine->settings.is_virtual
                                 ? "the clock cannot go past the year 9999"
                                 : "only a world with -clock virtual can advance",
                             -1));
    }
    return scheduler_advance(machine, seconds);
}

static int give_output(Tcl_Interp *interp, Connection *connection)
{
    const Value lines = connection->on_output != NULL || connection->on_bytes != NULL
                            ? list_of(0, NULL)
                            : connection_take_output(connection);
    Tcl_Obj *const result = Tcl_NewObj();
    for (Tcl_Size i = 0; i < lines.list->length; i++) {
        Tcl_ListObjAppendElement(NULL, result, lines.list->items[i].text);
    }
    value_release(lines);
    Tcl_SetObjResult(interp, result);
    return TCL_OK;
}

static Value as_binary(Meter *meter, Tcl_Obj *text, const char *ending)
{
    Builder raw;
    builder_init(&raw, meter);
    bytes_add_characters(&raw, text);
    builder_add_c(&raw, ending);
    const Value binary = raw.failed ? VALUE_FAILED : bytes_encode(meter, raw.bytes, raw.size);
    builder_discard(&raw);
    return binary;
}

static int check_open(Tcl_Interp *interp, const Connection *connection)
{
    const char *const problem = connection->state != CONNECTION_OPEN
                                    ? "the world has closed this connection"
                                : connection->has_ended ? "this connection's input has ended"
                                                        : NULL;
    return problem == NULL ? TCL_OK
                           : argument_refuse(interp, E_INVARG, Tcl_NewStringObj(problem, -1));
}

static int post_bytes(Tcl_Interp *interp, Connection *connection, Tcl_Obj *bytes, InputKind kind)
{
    if (check_open(interp, connection) != TCL_OK) {
        return TCL_ERROR;
    }
    Meter meter;
    meter_init(&meter, &connection->machine->runtime->commons);
    const Value line = as_binary(&meter, bytes, "");
    const bool added = !value_failed(line) &&
                       (text_size(line.text) == 0 || input_type(&meter, connection, line, kind));
    value_release(line);
    return added ? scheduler_settle(connection->machine) : fault_to_interp(&meter, interp);
}

/* A text with newlines in it is several lines, as it would be on a socket. */
static int post(Tcl_Interp *interp, Connection *connection, Tcl_Obj *text)
{
    if (check_open(interp, connection) != TCL_OK) {
        return TCL_ERROR;
    }
    Meter meter;
    meter_init(&meter, &connection->machine->runtime->commons);
    const char *at = text_bytes(text);
    do {
        const size_t size = strcspn(at, "\n");
        Value line = text_from_bytes(at, (Tcl_Size)(size - (size > 0 && at[size - 1] == '\r')));
        /* In binary mode MOO code gets all that a telnet client would send. */
        if (connection->is_binary) {
            value_store(&line, as_binary(&meter, line.text, "\r\n"));
        }
        const bool added =
            !value_failed(line) &&
            input_type(&meter, connection, line, connection->is_binary ? INPUT_BINARY : INPUT_LINE);
        value_release(line);
        if (!added) {
            return fault_to_interp(&meter, interp);
        }
        at += size + (at[size] != '\0');
    } while (*at != '\0');
    return scheduler_settle(connection->machine);
}

typedef enum {
    METHOD_BINARY,
    METHOD_CLOSE,
    METHOD_END,
    METHOD_FEED,
    METHOD_PLAYER,
    METHOD_POST,
    METHOD_READ,
    METHOD_SEND,
    METHOD_TELNET
} ConnectionMethod;

static int run_method(Tcl_Interp *interp, Connection *connection, ConnectionMethod method,
                      Tcl_Obj *line)
{
    switch (method) {
    case METHOD_BINARY:
        Tcl_SetObjResult(interp, Tcl_NewBooleanObj(connection->is_binary));
        return TCL_OK;
    case METHOD_FEED:
        return post_bytes(interp, connection, line, INPUT_BINARY);
    case METHOD_TELNET:
        return post_bytes(interp, connection, line, INPUT_TELNET);
    case METHOD_CLOSE:
        connection_close(connection, CLOSED_BY_CLIENT);
        Tcl_DeleteCommandFromToken(interp, connection->command);
        return scheduler_drain(connection->machine);
    case METHOD_END:
        input_end(connection);
        return TCL_OK;
    case METHOD_PLAYER:
        Tcl_SetObjResult(interp, Tcl_ObjPrintf("#%s", print_digits(connection->player).text));
        return TCL_OK;
    case METHOD_POST:
        return post(interp, connection, line);
    case METHOD_SEND:
        if (post(interp, connection, line) != TCL_OK ||
            scheduler_drain(connection->machine) != TCL_OK) {
            return TCL_ERROR;
        }
        return give_output(interp, connection);
    default:
        return give_output(interp, connection);
    }
}

static int connection_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    static const char *const names[] = {"binary", "close", "end",  "feed",   "player",
                                        "post",   "read",  "send", "telnet", NULL};
    Connection *const connection = data;
    int method = 0;
    if (objc < 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "method ?arg?");
        return TCL_ERROR;
    }
    if (Tcl_GetIndexFromObj(interp, objv[1], names, "method", 0, &method) != TCL_OK) {
        return TCL_ERROR;
    }
    const char *const argument = method == METHOD_POST || method == METHOD_SEND     ? "line"
                                 : method == METHOD_FEED || method == METHOD_TELNET ? "bytes"
                                                                                    : NULL;
    if (objc != (argument != NULL ? 3 : 2)) {
        Tcl_WrongNumArgs(interp, 2, objv, argument);
        return TCL_ERROR;
    }
    if (method_check_free(connection->machine) != TCL_OK) {
        return TCL_ERROR;
    }
    const int status =
        run_method(interp, connection_retain(connection), (ConnectionMethod)method, objv[objc - 1]);
    connection_release(connection);
    return status;
}

/* The command may go at any moment, so the world hears of it only when it next settles. */
static void delete_connection(void *data)
{
    Connection *const connection = data;
    Machine *const machine = connection->machine;
    for (Tcl_Size i = 0; i < machine->server->commands.count; i++) {
        if (machine->server->commands.items[i] == connection->command) {
            ARRAY_REMOVE(machine->server->commands, i);
            break;
        }
    }
    connection_forget_callbacks(connection);
    connection_close(connection, CLOSED_BY_CLIENT);
    scheduler_arm(machine);
    connection_release(connection);
}

typedef enum {
    OPTION_ADDRESS,
    OPTION_BYTES,
    OPTION_CLOSED,
    OPTION_OUTPUT,
    OPTION_PLAYER,
    OPTION_PORT,
    OPTION_RAW,
    OPTION_COUNT
} ConnectOption;

typedef struct {
    Tcl_Obj *words[OPTION_COUNT];
    ObjectId player;
    int64_t port;
} Request;

static int parse_request(const Machine *machine, Tcl_Size count, Tcl_Obj *const words[],
                         Request *request)
{
    static const char *const names[] = {"-address", "-bytes", "-closed", "-output",
                                        "-player",  "-port",  "-raw",    NULL};
    Tcl_Interp *const interp = machine->runtime->interp;
    for (Tcl_Size i = 0; i < count; i += 2) {
        int option = 0;
        Tcl_Size length = 1;
        if (argument_next(interp, names, count - i, words + i, &option) != TCL_OK ||
            (option == OPTION_PLAYER &&
             argument_object(machine, names[option], words[i + 1], &request->player) != TCL_OK) ||
            (option == OPTION_PORT &&
             argument_count(interp, names[option], words[i + 1], &request->port) != TCL_OK) ||
            ((option == OPTION_BYTES || option == OPTION_CLOSED || option == OPTION_OUTPUT ||
              option == OPTION_RAW) &&
             Tcl_ListObjLength(interp, words[i + 1], &length) != TCL_OK)) {
            return TCL_ERROR;
        }
        request->words[option] = length == 0 ? NULL : words[i + 1];
    }
    if (request->words[OPTION_RAW] != NULL && request->words[OPTION_OUTPUT] == NULL) {
        return argument_refuse(interp, E_INVARG, Tcl_NewStringObj("-raw needs -output", -1));
    }
    if (request->words[OPTION_BYTES] != NULL && request->words[OPTION_OUTPUT] != NULL) {
        return argument_refuse(interp, E_INVARG,
                               Tcl_NewStringObj("-bytes cannot go with -output", -1));
    }
    if (request->words[OPTION_PLAYER] != NULL &&
        !world_has_flag(machine->world, request->player, FLAG_PLAYER)) {
        return argument_refuse(interp, E_INVARG,
                               Tcl_ObjPrintf("bad -player \"%s\": it is not a player",
                                             text_bytes(request->words[OPTION_PLAYER])));
    }
    return TCL_OK;
}

int connect_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    Tcl_Interp *const interp = machine->runtime->interp;
    Request request = {0};
    if (parse_request(machine, objc - skip, objv + skip, &request) != TCL_OK) {
        return TCL_ERROR;
    }
    if (machine->server->is_closed) {
        return argument_refuse(interp, E_INTRPT,
                               Tcl_NewStringObj("the world has been destroyed", -1));
    }
    const Value name = package_fresh_name(machine->runtime, "connection");
    Connection *const connection = connection_retain(connection_new(machine));
    machine_set_word(&connection->on_output, request.words[OPTION_OUTPUT]);
    machine_set_word(&connection->on_raw, request.words[OPTION_RAW]);
    machine_set_word(&connection->on_bytes, request.words[OPTION_BYTES]);
    machine_set_word(&connection->on_close, request.words[OPTION_CLOSED]);
    machine_set_word(&connection->address, request.words[OPTION_ADDRESS] != NULL
                                               ? request.words[OPTION_ADDRESS]
                                               : Tcl_NewStringObj("127.0.0.1", -1));
    connection->port = request.port;
    connection->command = Tcl_CreateObjCommand(interp, text_bytes(name.text), connection_command,
                                               connection, delete_connection);
    ARRAY_PUSH(machine->server->commands, connection->command);
    if (request.words[OPTION_PLAYER] != NULL) {
        connection_log_in(connection, request.player, false, false);
    } else {
        input_begin(connection);
    }
    const int status = scheduler_run_briefly(machine);
    if (status == TCL_OK) {
        Tcl_SetObjResult(interp, name.text);
    }
    connection_release(connection);
    value_release(name);
    return status;
}
