#include "builtin/telnet.h"

#include "builtin/code_points.h"
#include "value/list.h"

enum {
    TELNET_ECHO = 1,
    TELNET_END = 240,
    TELNET_BEGIN = 250,
    TELNET_WILL = 251, /* this, WONT, DO and DONT each take the number of an option */
    TELNET_WONT = 252,
    TELNET_COMMAND = 255
};

static unsigned byte_at(const Builder *raw, Tcl_Size index)
{
    return index < raw->size ? (uint8_t)raw->bytes[index] : 0;
}

/* Where the telnet command ends whose code is at `at`. */
static Tcl_Size skip_command(const Builder *raw, Tcl_Size at)
{
    if (byte_at(raw, at) != TELNET_BEGIN) {
        return at + (byte_at(raw, at) >= TELNET_WILL ? 2 : 1);
    }
    while (at < raw->size &&
           (byte_at(raw, at) != TELNET_COMMAND || byte_at(raw, at + 1) != TELNET_END)) {
        at += byte_at(raw, at) == TELNET_COMMAND ? 2 : 1;
    }
    return at + 2;
}

/* Leaves `*at` on the newline, or past the end. */
static Value next_line(const Builder *raw, Tcl_Size *at)
{
    Builder out;
    builder_init(&out, raw->meter);
    while (code_points_go_on(&out) && *at < raw->size && byte_at(raw, *at) != '\n') {
        const unsigned byte = byte_at(raw, (*at)++);
        if (byte == TELNET_COMMAND && byte_at(raw, *at) != TELNET_COMMAND) {
            *at = skip_command(raw, *at);
        } else if (byte != '\r') {
            *at += byte == TELNET_COMMAND;
            code_points_add(&out, byte);
        }
    }
    return builder_finish(&out);
}

Value telnet_lines(const Builder *raw)
{
    Value lines = list_of(0, NULL);
    bool going = true;
    Tcl_Size at = 0;
    do {
        const Value line = next_line(raw, &at);
        going = !value_failed(line) && list_append(raw->meter, &lines, line);
    } while (going && at++ < raw->size);
    return value_if(going, lines);
}

/* A client stops echoing when the server says that it will. */
void telnet_ask_echo(Connection *connection, bool should_echo)
{
    const uint8_t command[] = {TELNET_COMMAND, should_echo ? TELNET_WONT : TELNET_WILL,
                               TELNET_ECHO};
    connection_print_raw(connection, (const char *)command, COUNT_OF(command));
}
