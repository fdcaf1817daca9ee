/* Values to JSON. YAJL's generator is no use here, since the server's escapes are not its own. */
#include "builtin/json.h"

#ifdef HAVE_YAJL

#include "builtin/code_points.h"
#include "value/print.h"
#include "value/walk.h"

enum {
    MOST_DEPTH = 127
};

typedef struct {
    Builder out;
    JsonMode mode;
    bool escapes_binary;
} Writer;

static bool is_binary_control(const char *at)
{
    return at[0] == '~' && (at[1] == '0' || at[1] == '1') &&
           code_points_hex_value((uint8_t)at[2]) >= 0;
}

static void add_control(Builder *out, const char digits[2])
{
    static const char letters[' '] = {['\b'] = 'b', ['\n'] = 'n', ['\f'] = 'f', ['\r'] = 'r'};
    const char letter = letters[(digits[0] - '0') * 16 + code_points_hex_value((uint8_t)digits[1])];
    if (letter != '\0') {
        builder_add(out, (const char[]){'\\', letter}, 2);
    } else {
        builder_add_c(out, "\\u00");
        builder_add(out, digits, 2);
    }
}

static void add_escaped(Writer *writer, const char *at)
{
    Builder *const out = &writer->out;
    for (; *at != '\0' && code_points_go_on(out); at++) {
        if (at[0] == '\\' && at[1] == '~') {
            /* To the server this is a tilde that begins no binary escape. */
            builder_add(out, ++at, 1);
        } else if (writer->escapes_binary && is_binary_control(at)) {
            add_control(out, at + 1);
            at += 2;
        } else if (*at == '"' || *at == '\\' || *at == '\t') {
            builder_add(out, *at == '\t' ? "\\t" : (const char[]){'\\', *at}, 2);
        } else {
            builder_add(out, at, 1);
        }
    }
}

static void add_quoted(Writer *writer, Value value)
{
    bool needs_type = true;
    builder_add_c(&writer->out, "\"");
    if (value.type == TYPE_STR) {
        const char *const bytes = text_bytes(value.text);
        needs_type = json_embedded_type(bytes, (size_t)text_size(value.text)) != TYPE_NONE;
        add_escaped(writer, bytes);
    } else if (value.type == TYPE_ERR) {
        print_literal(&writer->out, value);
    } else {
        print_plain(&writer->out, value);
    }
    if (needs_type && writer->mode == JSON_EMBEDDED_TYPES) {
        builder_add_c(&writer->out, json_suffix_of(value.type));
    }
    builder_add_c(&writer->out, "\"");
}

/* False, with a fault, for what JSON cannot hold. */
static bool add_step(Writer *writer, Step step, Tcl_Size depth)
{
    Builder *const out = &writer->out;
    const Type type = step.value.type;
    if (step.kind == STEP_CLOSE) {
        builder_add_c(out, type == TYPE_LIST ? "]" : "}");
        return true;
    }
    const bool is_key = step.holder == TYPE_MAP && step.position % 2 == 0;
    if (step.holder != TYPE_NONE && step.position > 0) {
        builder_add_c(out, step.holder == TYPE_MAP && !is_key ? ":" : ",");
    }
    if (step.kind == STEP_OPEN) {
        builder_add_c(out, type == TYPE_LIST ? "[" : "{");
        return depth <= MOST_DEPTH ||
               REFUSE(out->meter, E_INVARG, "the value is nested more than %v deep",
                      value_int(MOST_DEPTH));
    }
    if (json_suffix_of(type) == NULL) {
        return REFUSE(out->meter, E_INVARG, "JSON cannot hold %t", step.value);
    }
    if (!is_key && (type == TYPE_INT || type == TYPE_FLOAT || type == TYPE_BOOL)) {
        print_literal(out, step.value);
    } else {
        add_quoted(writer, step.value);
    }
    return true;
}

Value json_write(Meter *meter, Value value, JsonMode mode, bool escapes_binary)
{
    Writer writer = {.mode = mode, .escapes_binary = escapes_binary};
    builder_init(&writer.out, meter);
    Walk walk;
    walk_begin(&walk, value);
    for (Step step = walk_next(&walk); step.kind != STEP_END && code_points_go_on(&writer.out);
         step = walk_next(&walk)) {
        if (!add_step(&writer, step, walk.depth)) {
            writer.out.failed = true;
        }
    }
    walk_end(&walk);
    return builder_finish(&writer.out);
}

#endif
