#include "server/wire.h"

/* A host that drops output for a slow client does so a piece at a time. */
enum {
    PIECE_BYTES = 16384
};

static void add_utf8(Tcl_DString *out, Tcl_Obj *text)
{
    const Tcl_Size size = text_size(text);
    if (bytes_are_ascii(text->bytes, size)) {
        Tcl_DStringAppend(out, text->bytes, size);
        return;
    }
    const Tcl_Encoding utf8 = Tcl_GetEncoding(NULL, "utf-8");
    Tcl_DString encoded;
    Tcl_UtfToExternalDString(utf8, text->bytes, size, &encoded);
    Tcl_DStringAppend(out, Tcl_DStringValue(&encoded), Tcl_DStringLength(&encoded));
    Tcl_DStringFree(&encoded);
    Tcl_FreeEncoding(utf8);
}

static void add_line(Wire *wire, const Line *line)
{
    if (line->is_raw) {
        Tcl_Size size = 0;
        const unsigned char *const bytes = Tcl_GetByteArrayFromObj(line->text.text, &size);
        Tcl_DStringAppend(&wire->bytes, (const char *)bytes, size);
    } else {
        add_utf8(&wire->bytes, line->text.text);
        Tcl_DStringAppend(&wire->bytes, "\r\n", 2);
    }
    wire->lines++;
}

void wire_gather(Connection *connection)
{
    Wire *const wire = &connection->wire;
    Lines *const output = &connection->output;
    /* The host may add to the output, or take it. */
    for (Tcl_Size left = lines_count(output); left > 0 && lines_count(output) > 0; left--) {
        add_line(wire, lines_front(output));
        value_release(lines_pop(output));
        if (Tcl_DStringLength(&wire->bytes) >= PIECE_BYTES) {
            wire_send(connection);
        }
    }
    if (wire->lines > 0 && !wire->is_listed && !connection->machine->server->is_closed) {
        wire->is_listed = true;
        ARRAY_PUSH(connection->machine->server->unsent, connection_retain(connection));
    }
}

void wire_send(Connection *connection)
{
    Wire *const wire = &connection->wire;
    if (wire->lines > 0) {
        Tcl_Obj *const words[] = {
            Tcl_NewByteArrayObj((const unsigned char *)Tcl_DStringValue(&wire->bytes),
                                Tcl_DStringLength(&wire->bytes)),
            Tcl_NewWideIntObj(wire->lines)};
        Tcl_DStringFree(&wire->bytes);
        wire->lines = 0;
        machine_tell(connection->machine, connection->on_bytes, COUNT_OF(words), words);
    }
}

/* What the callbacks give rise to waits for the next time, or one could keep this going. */
void wire_send_all(Machine *machine)
{
    Server *const server = machine->server;
    Connection **const connections = server->unsent.items;
    const Tcl_Size count = server->unsent.count;
    memset(&server->unsent, 0, sizeof server->unsent);
    for (Tcl_Size i = 0; i < count; i++) {
        connections[i]->wire.is_listed = false;
        wire_send(connections[i]);
        connection_release(connections[i]);
    }
    free(connections);
}
