/* JSON to values, from the events of YAJL's parser. Neither it nor this recurses. */
#include "builtin/json.h"

#ifdef HAVE_YAJL

#include "builtin/bytes.h"
#include "builtin/code_points.h"
#include "value/memory.h"
#include "value/weight.h"

#include <errno.h>
#include <math.h>
#include <yajl/yajl_parse.h>

enum {
    UNICODE_ESCAPE_SIZE = 6,
    SURROGATE_MASK = 0xFC00,
    HIGH_SURROGATE = 0xD800,
    SURROGATE_BITS = 0x3FF
};

/* The number of a \uXXXX, or -1 if none begins here. */
static int32_t unicode_escape_at(const char *at)
{
    int32_t unit = at[0] == '\\' && at[1] == 'u' ? 0 : -1;
    for (int i = 2; i < UNICODE_ESCAPE_SIZE && unit >= 0; i++) {
        const int digit = code_points_hex_value((uint8_t)at[i]);
        unit = digit < 0 ? -1 : unit * 16 + digit;
    }
    return unit;
}

/* Adds a \uXXXX, or a pair of them, as UTF-8 in binary. Gives what follows. */
static const char *add_unicode_escape(Builder *out, const char *at)
{
    int32_t code = unicode_escape_at(at);
    at += UNICODE_ESCAPE_SIZE;
    if ((code & SURROGATE_MASK) == HIGH_SURROGATE) {
        const int32_t low = unicode_escape_at(at);
        if (low < 0) {
            builder_add_c(out, "?");
            return at;
        }
        code = 0x10000 + ((code & SURROGATE_BITS) << 10 | (low & SURROGATE_BITS));
        at += UNICODE_ESCAPE_SIZE;
    }
    Builder raw;
    builder_init(&raw, out->meter);
    bytes_add_code_point(&raw, (unsigned)code);
    for (Tcl_Size i = 0; i < raw.size; i++) {
        bytes_add_hex(out, (uint8_t)raw.bytes[i], true);
    }
    builder_discard(&raw);
    return at;
}

/*
 * The server makes binary of most escapes, and leaves alone the same characters written plainly.
 * YAJL's events do not tell the two apart, so those escapes are respelled before it sees them.
 */
static void add_respelled(Builder *out, const char *at)
{
    static const char controls[UINT8_MAX + 1] = {
        ['b'] = '\b', ['f'] = '\f', ['n'] = '\n', ['r'] = '\r'};
    while (*at != '\0' && code_points_go_on(out)) {
        if (at[0] != '\\' || at[1] == '\0') {
            builder_add(out, at++, 1);
        } else if (unicode_escape_at(at) >= 0) {
            at = add_unicode_escape(out, at);
        } else if (controls[(uint8_t)at[1]] != '\0') {
            bytes_add_hex(out, (uint8_t)controls[(uint8_t)at[1]], true);
            at += 2;
        } else {
            builder_add(out, at, 2);
            at += 2;
        }
    }
}

/* An array or an object that has not ended. `key` is TYPE_NONE unless one awaits its value. */
typedef struct {
    Value collection, key;
} Level;

typedef struct {
    Meter *meter;
    JsonMode mode;
    int64_t most_depth;
    ARRAY(Level) levels;
    Value result;
} Reader;

/* Puts a finished value where it belongs. False stops the parser: at a fault, or at the end. */
static bool deliver(Reader *reader, TAKEN Value value)
{
    if (value_failed(value) || !meter_spend(reader->meter, 1)) {
        value_release(value);
        return false;
    }
    if (reader->levels.count == 0) {
        reader->result = value;
        return false;
    }
    Level *const level = &reader->levels.items[reader->levels.count - 1];
    if (level->collection.type == TYPE_LIST) {
        return list_append(reader->meter, &level->collection, value);
    }
    if (level->key.type == TYPE_NONE) {
        level->key = value;
        return true;
    }
    const Value key = value_take(&level->key);
    bool succeeded = true;
    if (map_find(level->collection.map, key) == NULL) {
        succeeded = map_put(reader->meter, &level->collection, key, value);
    } else {
        value_release(value); /* the first of equal keys wins */
    }
    value_release(key);
    return succeeded;
}

static int on_null(void *reader)
{
    return deliver(reader, value_err(E_NONE));
}

static int on_boolean(void *reader, int truth)
{
    return deliver(reader, value_bool(truth != 0));
}

/* The text goes on to a space at least, so the C library finds the number's end. */
static int on_number(void *context, const char *digits, size_t size)
{
    Reader *const reader = context;
    char *end = NULL;
    errno = 0;
    const int64_t integer = strtoll(digits, &end, 10);
    if (end >= digits + size && errno == 0 && integer != INT64_MIN) {
        return deliver(reader, value_int(integer));
    }
    errno = 0;
    const double real = strtod(digits, NULL);
    return errno == 0 ? deliver(reader, value_float(real))
                      : REFUSE(reader->meter, E_INVARG, "a number in the JSON is out of range");
}

/* As on the server, what is no value of its type is that type's zero. */
static Value convert(Meter *meter, Tcl_Obj *text, Type type)
{
    const char *const bytes = text_bytes(text);
    switch (type) {
    case TYPE_INT:
        return value_int(strtoll(bytes, NULL, 10));
    case TYPE_OBJ:
        return value_obj(strtoll(bytes + (bytes[0] == '#'), NULL, 10));
    case TYPE_BOOL:
        return value_bool(strcmp(bytes, "true") == 0);
    case TYPE_ERR: {
        ErrorCode code = E_NONE;
        return value_err(error_named(bytes, text_size(text), &code) ? code : E_NONE);
    }
    case TYPE_FLOAT: {
        const double real = strtod(bytes, NULL);
        return isfinite(real) ? value_float(real)
                              : RAISE(meter, E_INVARG, "%v is no finite float", text_borrow(text));
    }
    default:
        return text_from_obj(text);
    }
}

static int on_string(void *context, const unsigned char *characters, size_t size)
{
    Reader *const reader = context;
    const char *const bytes = (const char *)characters;
    const Type type =
        reader->mode == JSON_EMBEDDED_TYPES ? json_embedded_type(bytes, size) : TYPE_NONE;
    Builder out;
    builder_init(&out, reader->meter);
    builder_add(&out, bytes,
                (Tcl_Size)(size - (type == TYPE_NONE ? 0 : strlen(json_suffix_of(type)))));
    const Value text = builder_finish(&out);
    if (value_failed(text)) {
        return false;
    }
    const Value value = convert(reader->meter, text.text, type);
    value_release(text);
    return deliver(reader, value);
}

static bool open_level(Reader *reader, Value empty)
{
    if (reader->levels.count >= reader->most_depth) {
        return REFUSE(reader->meter, E_INVARG, "the JSON is nested more than %v deep",
                      value_int(reader->most_depth));
    }
    if (!meter_charge(reader->meter, 2 * sizeof(Level))) {
        return false;
    }
    ARRAY_PUSH(reader->levels, ((Level){value_retain(empty), VALUE_NONE}));
    return true;
}

static int on_array(void *context)
{
    Reader *const reader = context;
    return open_level(reader, reader->meter->commons->empty_list);
}

static int on_object(void *context)
{
    Reader *const reader = context;
    return open_level(reader, reader->meter->commons->empty_map);
}

static int on_end(void *context)
{
    Reader *const reader = context;
    return deliver(reader, reader->levels.items[--reader->levels.count].collection);
}

static void refuse_syntax(Meter *meter, yajl_handle parser)
{
    unsigned char *const complaint = yajl_get_error(parser, 0, NULL, 0);
    const char *const words = complaint == NULL ? "" : (const char *)complaint;
    const Value cause = text_from_bytes(words, (Tcl_Size)strcspn(words, ".\n"));
    RAISE(meter, E_INVARG, "the JSON is bad near byte %v: %s",
          value_int((int64_t)yajl_get_bytes_consumed(parser)), cause);
    value_release(cause);
    yajl_free_error(parser, complaint);
}

static void parse(Reader *reader, const Builder *json)
{
    static const yajl_callbacks callbacks = {.yajl_null = on_null,
                                             .yajl_boolean = on_boolean,
                                             .yajl_number = on_number,
                                             .yajl_string = on_string,
                                             .yajl_start_map = on_object,
                                             .yajl_map_key = on_string,
                                             .yajl_end_map = on_end,
                                             .yajl_start_array = on_array,
                                             .yajl_end_array = on_end};
    yajl_handle parser = yajl_alloc(&callbacks, NULL, reader);
    yajl_config(parser, yajl_allow_comments, 1);
    /* Tcl's UTF-8 is not quite the standard's. */
    yajl_config(parser, yajl_dont_validate_strings, 1);
    const yajl_status status =
        yajl_parse(parser, (const unsigned char *)json->bytes, (size_t)json->size);
    if (status == yajl_status_error) {
        refuse_syntax(reader->meter, parser);
    } else if (status == yajl_status_ok) {
        RAISE(reader->meter, E_INVARG, "the JSON ends before its value does");
    }
    yajl_free(parser);
}

Value json_read(Meter *meter, Tcl_Obj *text, JsonMode mode, int64_t most_depth)
{
    Reader reader = {
        .meter = meter, .mode = mode, .most_depth = most_depth, .result = VALUE_FAILED};
    Builder json;
    builder_init(&json, meter);
    /* It is no value, and may be longer than the longest string. */
    json.limit = MOST_VALUE_BYTES;
    add_respelled(&json, text_bytes(text));
    builder_add_c(&json, " ");
    /* YAJL may copy one token, however long. */
    if (!json.failed && meter_charge(meter, (size_t)json.size)) {
        parse(&reader, &json);
    }
    for (Tcl_Size i = 0; i < reader.levels.count; i++) {
        value_release(reader.levels.items[i].collection);
        value_release(reader.levels.items[i].key);
    }
    free(reader.levels.items);
    builder_discard(&json);
    return reader.result;
}

#endif
