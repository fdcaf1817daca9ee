/* The options of a connection. */
#include "builtin/access.h"
#include "builtin/families.h"
#include "builtin/telnet.h"
#include "server/connection.h"
#include "server/scheduler.h"
#include "value/list.h"
#include "value/map.h"

typedef enum {
    OPTION_BINARY,
    OPTION_FLUSH_COMMAND,
    OPTION_HOLD_INPUT,
    OPTION_DISABLE_OOB,
    OPTION_INTRINSIC_COMMANDS,
    OPTION_CLIENT_ECHO,
    OPTION_KEEP_ALIVE,
    OPTION_COUNT
} ConnectionOption;

static const char *const option_names[] = {"binary",      "flush-command",      "hold-input",
                                           "disable-oob", "intrinsic-commands", "client-echo",
                                           "keep-alive"};

/* The option of the second argument; OPTION_COUNT, with a fault, if there is none. */
static ConnectionOption named_option(const Call *call)
{
    Tcl_Obj *const name = call->args[1].text;
    for (int option = 0; option < OPTION_COUNT; option++) {
        if (text_is_word(text_bytes(name), text_size(name), option_names[option])) {
            return (ConnectionOption)option;
        }
    }
    RAISE(call->meter, E_INVARG, "a connection has no option %v", call->args[1]);
    return OPTION_COUNT;
}

static bool *flag_of(Connection *connection, ConnectionOption option)
{
    return option == OPTION_BINARY        ? &connection->is_binary
           : option == OPTION_HOLD_INPUT  ? &connection->holds_input
           : option == OPTION_DISABLE_OOB ? &connection->disables_out_of_band
                                          : &connection->echoes;
}

static Value keep_alive_of(const Connection *connection)
{
    const KeepAlive *const now = &connection->keep_alive;
    Meter meter;
    meter_init(&meter, &connection->machine->runtime->commons);
    return MAP_OF(&meter, {"count", value_int(now->count)}, {"enabled", value_int(now->is_enabled)},
                  {"idle", value_int(now->idle)}, {"interval", value_int(now->interval)});
}

static Value value_of(Connection *connection, ConnectionOption option)
{
    if (option == OPTION_KEEP_ALIVE) {
        return keep_alive_of(connection);
    }
    if (option != OPTION_INTRINSIC_COMMANDS) {
        return option == OPTION_FLUSH_COMMAND ? value_retain(connection->flush_command)
                                              : value_int(*flag_of(connection, option));
    }
    Value names[INTRINSIC_COUNT];
    Tcl_Size count = 0;
    for (int i = 0; i < INTRINSIC_COUNT; i++) {
        if ((connection->intrinsics >> i & 1) != 0) {
            names[count++] = text_from_c(intrinsic_name((Intrinsic)i));
        }
    }
    return list_of(count, names);
}

static Value builtin_connection_options(const Call *call)
{
    Connection *const connection = access_connection(call);
    if (connection == NULL || call->count > 1) {
        const ConnectionOption option = connection == NULL ? OPTION_COUNT : named_option(call);
        return option == OPTION_COUNT ? VALUE_FAILED : value_of(connection, option);
    }
    Value pairs[OPTION_COUNT];
    const int count = world_is_lambda(access_world(call)) ? OPTION_KEEP_ALIVE : OPTION_COUNT;
    for (int option = 0; option < count; option++) {
        pairs[option] = LIST_OF(text_from_c(option_names[option]),
                                value_of(connection, (ConnectionOption)option));
    }
    return list_of(count, pairs);
}

static bool set_intrinsics(const Call *call, Connection *connection, Value value)
{
    unsigned enabled =
        value.type == TYPE_INT && value.integer != 0 ? (1U << INTRINSIC_COUNT) - 1 : 0;
    bool fits = value.type == TYPE_INT || value.type == TYPE_LIST;
    for (Tcl_Size i = 0; value.type == TYPE_LIST && i < value.list->length && fits; i++) {
        const Value name = list_at(value.list, i);
        const Intrinsic intrinsic =
            name.type == TYPE_STR ? intrinsic_named(text_bytes(name.text)) : INTRINSIC_COUNT;
        fits = intrinsic != INTRINSIC_COUNT;
        enabled |= 1U << intrinsic;
        call->meter->credit--;
    }
    connection->intrinsics = fits ? enabled : connection->intrinsics;
    return fits ||
           REFUSE(call->meter, E_INVARG, "%v is not a list of the server's own commands", value);
}

static void take_setting(Value settings, const char *name, int64_t *setting)
{
    const Value key = text_from_c(name);
    const MapNode *const entry = settings.type == TYPE_MAP ? map_find(settings.map, key) : NULL;
    if (entry != NULL && entry->value.type == TYPE_INT) {
        *setting = entry->value.integer;
    }
    value_release(key);
}

static bool set_keep_alive(const Call *call, KeepAlive *keep_alive, Value value)
{
    if (value.type != TYPE_INT && value.type != TYPE_MAP) {
        return REFUSE(call->meter, E_INVARG, "keep-alive takes an integer or a map, not %t", value);
    }
    keep_alive->is_enabled = value_is_true(value);
    take_setting(value, "count", &keep_alive->count);
    take_setting(value, "idle", &keep_alive->idle);
    take_setting(value, "interval", &keep_alive->interval);
    return true;
}

static Value builtin_set_connection_option(const Call *call)
{
    Connection *const connection = access_connection(call);
    const ConnectionOption option = connection == NULL ? OPTION_COUNT : named_option(call);
    const Value value = call->args[2];
    if (option == OPTION_COUNT || option == OPTION_INTRINSIC_COMMANDS) {
        return value_if(option != OPTION_COUNT && set_intrinsics(call, connection, value),
                        value_int(0));
    }
    if (option == OPTION_KEEP_ALIVE) {
        return value_if(set_keep_alive(call, &connection->keep_alive, value), value_int(0));
    }
    if (option == OPTION_FLUSH_COMMAND) {
        value_store(
            &connection->flush_command,
            value_retain(value.type == TYPE_STR ? value : call->meter->commons->empty_string));
    } else {
        *flag_of(connection, option) = value_is_true(value);
        scheduler_arm(connection->machine);
    }
    if (option == OPTION_CLIENT_ECHO && connection_takes_raw(connection)) {
        telnet_ask_echo(connection, connection->echoes);
    }
    return value_int(0);
}

static const Builtin rows[] = {
    {{"connection_option", 2, 2, "os"},
     builtin_connection_options,
     BUILTIN_PLAIN,
     "(player, name) LambdaMOO's way to ask for one option."},
    {{"connection_options", 1, 2, "os"},
     builtin_connection_options,
     BUILTIN_PLAIN,
     "(player, name) One option's value, or all as `{name, value}` pairs."},
    {{"set_connection_option", 3, 3, "osa"},
     builtin_set_connection_option,
     BUILTIN_PLAIN,
     "(player, name, value) `binary`, `hold-input`, `disable-oob`, `flush-command`, "
     "`intrinsic-commands` and `client-echo` take effect; `keep-alive` is only remembered."},
};

FAMILY(connection_options, "Options of connections");
