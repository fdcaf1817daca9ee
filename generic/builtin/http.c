#include "builtin/http.h"

#include "builtin/bytes.h"
#include "builtin/http_syntax.h"
#include "value/list.h"
#include "value/map.h"

enum {
    MOST_HEAD_BYTES = 80 << 10,
    MOST_BODY_BYTES = 16 << 20
};

typedef enum {
    STAGE_START,
    STAGE_HEADERS,
    STAGE_BODY,
    STAGE_CHUNK_SIZE,
    STAGE_CHUNK,
    STAGE_CHUNK_END,
    STAGE_TRAILERS,
    STAGE_DONE
} Stage;

typedef struct {
    Gatherer gatherer;
    Meter meter;
    bool is_request, is_chunked, is_upgrade;
    Stage stage;
    HttpProblem problem;
    Builder line, body; /* raw bytes, as is the next */
    Builder header;     /* the last one, which a line may yet continue */
    int64_t head_bytes;
    int64_t awaited; /* bytes of the body, or of its chunk */
    Value fields, headers;
} Message;

static Value encode(Message *message, Bytes bytes)
{
    return bytes_encode(&message->meter, bytes.at, bytes.size);
}

static Bytes bytes_in(const Builder *raw)
{
    return (Bytes){raw->bytes, raw->size};
}

static void put(Message *message, Value *map, TAKEN Value key, TAKEN Value value)
{
    if (value_failed(key) || value_failed(value)) {
        value_release(value);
        message->problem = HTTP_TOO_LARGE;
    } else if (!map_put(&message->meter, map, key, value)) {
        message->problem = HTTP_TOO_LARGE;
    }
    value_release(key);
}

static void put_field(Message *message, const char *name, TAKEN Value value)
{
    put(message, &message->fields, text_from_c(name), value);
}

static void take_start(Message *message, Bytes line)
{
    Bytes method = {0};
    Bytes uri = {0};
    int64_t status = 0;
    message->stage = STAGE_HEADERS;
    message->problem = message->is_request ? http_request_line(line, &method, &uri)
                                           : http_status_line(line, &status);
    if (message->problem == HTTP_FINE && message->is_request) {
        message->is_upgrade = http_is_word(method, "CONNECT");
        put_field(message, "method", encode(message, method));
        put_field(message, "uri", encode(message, uri));
    } else if (message->problem == HTTP_FINE) {
        put_field(message, "status", value_int(status));
    }
}

static void finish_header(Message *message)
{
    Bytes value = bytes_in(&message->header);
    const Bytes name = http_cut(&value, ':');
    if (name.size > 0 && name.size < message->header.size) {
        value = http_skip_blanks(value);
        put(message, &message->headers, encode(message, name), encode(message, value));
        message->is_upgrade |= http_is_word(name, "Upgrade");
        message->is_chunked |=
            http_is_word(name, "Transfer-Encoding") &&
            http_is_word(http_cut(&(Bytes){value.at, value.size}, ' '), "chunked");
        if (http_is_word(name, "Content-Length") && !http_number(value, 10, &message->awaited)) {
            message->problem = HTTP_INVALID_CONTENT_LENGTH;
        }
    }
    message->header.size = 0;
}

static void take_header(Message *message, Bytes line)
{
    const Bytes content = http_skip_blanks(line);
    if (content.size == line.size || message->header.size == 0) {
        finish_header(message);
        if (!http_begins_with_name(content)) {
            message->problem = HTTP_INVALID_HEADER_TOKEN;
        }
    }
    builder_add(&message->header, content.at, content.size);
    if (line.size == 0) {
        message->stage = message->is_upgrade    ? STAGE_DONE
                         : message->is_chunked  ? STAGE_CHUNK_SIZE
                         : message->awaited > 0 ? STAGE_BODY
                                                : STAGE_DONE;
    }
}

static void take_line(Message *message)
{
    Bytes line = bytes_in(&message->line);
    line.size -= line.size > 0 && line.at[line.size - 1] == '\r';
    if (message->stage == STAGE_START && line.size > 0) {
        take_start(message, line);
    } else if (message->stage == STAGE_HEADERS) {
        take_header(message, line);
    } else if (message->stage == STAGE_CHUNK_SIZE) {
        const bool is_size = http_number(http_cut(&line, ';'), 16, &message->awaited);
        message->problem = is_size ? HTTP_FINE : HTTP_INVALID_CHUNK_SIZE;
        message->stage = message->awaited > 0 ? STAGE_CHUNK : STAGE_TRAILERS;
        message->head_bytes = 0;
    } else if (message->stage == STAGE_CHUNK_END) {
        message->problem = line.size == 0 ? HTTP_FINE : HTTP_STRICT;
        message->stage = STAGE_CHUNK_SIZE;
    } else if (message->stage == STAGE_TRAILERS && line.size == 0) {
        message->stage = STAGE_DONE;
    }
    message->line.size = 0;
}

static void take_byte(Message *message, uint8_t byte)
{
    if (message->stage == STAGE_BODY || message->stage == STAGE_CHUNK) {
        bytes_add_byte(&message->body, byte);
        if (message->body.failed || message->body.size > MOST_BODY_BYTES) {
            message->problem = HTTP_TOO_LARGE;
        } else if (--message->awaited == 0) {
            message->stage = message->stage == STAGE_BODY ? STAGE_DONE : STAGE_CHUNK_END;
        }
    } else if (++message->head_bytes > MOST_HEAD_BYTES) {
        message->problem = HTTP_HEADER_OVERFLOW;
    } else if (byte == '\n') {
        take_line(message);
    } else {
        bytes_add_byte(&message->line, byte);
    }
}

static Value result_of(Message *message)
{
    put_field(message, "headers", value_retain(message->headers));
    if (message->body.size > 0 && message->problem == HTTP_FINE) {
        put_field(message, "body", encode(message, bytes_in(&message->body)));
    }
    if (message->is_upgrade) {
        put_field(message, "upgrade", value_int(1));
    }
    if (message->problem != HTTP_FINE) {
        value_store(&message->fields, map_new());
        put_field(message, "error", http_describe(message->problem));
    }
    return value_retain(message->fields);
}

static Value gather(Gatherer *gatherer, Value input, Value *rest)
{
    Message *const message = (Message *)gatherer;
    Builder raw;
    builder_init(&raw, &message->meter);
    const bool is_binary = bytes_decode(&raw, input, NULL);
    Tcl_Size at = 0;
    while (is_binary && at < raw.size && message->stage != STAGE_DONE &&
           message->problem == HTTP_FINE) {
        take_byte(message, (uint8_t)raw.bytes[at++]);
    }
    if (is_binary && at < raw.size && message->problem == HTTP_FINE) {
        *rest = encode(message, (Bytes){raw.bytes + at, raw.size - at});
    }
    builder_discard(&raw);
    return !is_binary                                                      ? value_int(0)
           : message->stage == STAGE_DONE || message->problem != HTTP_FINE ? result_of(message)
                                                                           : VALUE_NONE;
}

static void measure(const Gatherer *gatherer, Footprint *footprint)
{
    const Message *const message = (const Message *)gatherer;
    footprint_add_block(footprint, sizeof *message + (size_t)message->line.capacity +
                                       (size_t)message->header.capacity +
                                       (size_t)message->body.capacity);
    footprint_add(footprint, message->fields);
    footprint_add(footprint, message->headers);
}

static void discard(Gatherer *gatherer)
{
    Message *const message = (Message *)gatherer;
    builder_discard(&message->line);
    builder_discard(&message->header);
    builder_discard(&message->body);
    value_release(message->fields);
    value_release(message->headers);
    fault_clear(&message->meter.fault);
    free(message);
}

Gatherer *http_gatherer(const Commons *commons, bool is_request)
{
    Message *const message = memory_new(sizeof *message);
    message->gatherer = (Gatherer){gather, measure, discard};
    message->is_request = is_request;
    message->fields = map_new();
    message->headers = map_new();
    meter_init(&message->meter, commons);
    builder_init(&message->line, &message->meter);
    builder_init(&message->header, &message->meter);
    builder_init(&message->body, &message->meter);
    return &message->gatherer;
}
