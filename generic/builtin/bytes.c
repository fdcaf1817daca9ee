#include "builtin/bytes.h"

#include "builtin/code_points.h"

static void add_code(Builder *raw, unsigned code, unsigned widest_byte)
{
    if (code <= widest_byte) {
        bytes_add_byte(raw, code);
        return;
    }
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    int following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    bytes_add_byte(raw, leads[following] | code >> 6 * following);
    while (following-- > 0) {
        bytes_add_byte(raw, 0x80 | (code >> 6 * following & 0x3F));
    }
}

static void add_text(Builder *raw, Tcl_Obj *text, unsigned widest_byte)
{
    if (text_characters(text).bytes != NULL) {
        builder_add_text(raw, text);
        return;
    }
    const Tcl_Size length = text_length(text);
    for (Tcl_Size at = 0; at < length && code_points_go_on(raw);) {
        add_code(raw, code_points_next(text, &at), widest_byte);
    }
}

void bytes_add_code_point(Builder *raw, unsigned code)
{
    add_code(raw, code, ASCII_COUNT - 1);
}

void bytes_add_utf8(Builder *raw, Tcl_Obj *text)
{
    add_text(raw, text, ASCII_COUNT - 1);
}

void bytes_add_characters(Builder *raw, Tcl_Obj *text)
{
    add_text(raw, text, UINT8_MAX);
}

static bool refuse_binary(Meter *meter, Value binary, const char *message)
{
    if (message == NULL) {
        return REFUSE(meter, E_INVARG, "%v has a ~ without two hexadecimal digits after it",
                      binary);
    }
    fault_custom(meter, value_err(E_INVARG), text_from_c(message), value_retain(binary));
    return false;
}

bool bytes_decode(Builder *raw, Value binary, const char *message)
{
    const Tcl_Size length = text_length(binary.text);
    for (Tcl_Size at = 0; at < length && code_points_go_on(raw);) {
        const unsigned code = code_points_next(binary.text, &at);
        if (code != '~') {
            add_code(raw, code, UINT8_MAX);
            continue;
        }
        const int high = code_points_hex_value(code_points_unit(binary.text, at++));
        const int low = code_points_hex_value(code_points_unit(binary.text, at++));
        if (high < 0 || low < 0) {
            return refuse_binary(raw->meter, binary, message);
        }
        bytes_add_byte(raw, (unsigned)(high << 4 | low));
    }
    return !raw->failed;
}

void bytes_add_hex(Builder *out, uint8_t byte, bool is_escaped)
{
    static const char digits[] = "0123456789ABCDEF";
    const char spelling[] = {'~', digits[byte >> 4], digits[byte & 0xF]};
    builder_add(out, is_escaped ? spelling : spelling + 1, is_escaped ? 3 : 2);
}

Value bytes_encode(Meter *meter, const char *bytes, Tcl_Size size)
{
    Builder out;
    builder_init(&out, meter);
    for (Tcl_Size i = 0; i < size && code_points_go_on(&out); i++) {
        const uint8_t byte = (uint8_t)bytes[i];
        if (byte >= ' ' && byte < '~') {
            bytes_add_byte(&out, byte);
        } else {
            bytes_add_hex(&out, byte, true);
        }
    }
    return builder_finish(&out);
}
