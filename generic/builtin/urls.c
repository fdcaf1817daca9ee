/* The percent-encoding of URLs, over UTF-8. */
#include "builtin/families.h"

#include "builtin/bytes.h"
#include "builtin/code_points.h"
#include "value/scan.h"

static bool is_unreserved(char byte)
{
    return scan_starts_name(byte) || scan_is_digit(byte) || byte == '-' || byte == '.' ||
           byte == '~';
}

static Value builtin_url_encode(const Call *call)
{
    Builder raw;
    Builder out;
    builder_init(&raw, call->meter);
    builder_init(&out, call->meter);
    bytes_add_utf8(&raw, call->args[0].text);
    out.failed = raw.failed;
    for (Tcl_Size i = 0; i < raw.size && code_points_go_on(&out); i++) {
        if (is_unreserved(raw.bytes[i])) {
            builder_add(&out, &raw.bytes[i], 1);
        } else {
            builder_add_c(&out, "%");
            bytes_add_hex(&out, (uint8_t)raw.bytes[i], false);
        }
    }
    builder_discard(&raw);
    return builder_finish(&out);
}

/* The byte of a %XX, or -1 if none begins here. */
static int escape_at(const char *at)
{
    const int high = at[0] == '%' ? code_points_hex_value((uint8_t)at[1]) : -1;
    const int low = high < 0 ? -1 : code_points_hex_value((uint8_t)at[2]);
    return low < 0 ? -1 : high * 16 + low;
}

/* Reads the escapes of one character in UTF-8 or, if they are no such thing, one byte. */
static unsigned read_escaped(const char **at)
{
    enum {
        ESCAPE_SIZE = 3,
        LAST_CODE_POINT = 0x10FFFF
    };
    static const unsigned least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned lead = (unsigned)escape_at(*at);
    *at += ESCAPE_SIZE;
    const int following = lead < 0xC0 || lead > 0xF7 ? 0 : lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    unsigned code = lead & 0x3FU >> following;
    const char *next = *at;
    for (int i = 0; i < following; i++, next += ESCAPE_SIZE) {
        const int byte = escape_at(next);
        if (byte < 0x80 || byte > 0xBF) {
            return lead;
        }
        code = code << 6 | ((unsigned)byte & 0x3F);
    }
    if (following == 0 || code < least[following] || code > LAST_CODE_POINT) {
        return lead;
    }
    *at = next;
    return code;
}

static Value builtin_url_decode(const Call *call)
{
    Builder out;
    builder_init(&out, call->meter);
    const char *at = text_bytes(call->args[0].text);
    /* The server's strings end at a zero byte. */
    while (*at != '\0' && escape_at(at) != 0 && code_points_go_on(&out)) {
        if (escape_at(at) < 0) {
            builder_add(&out, at++, 1);
        } else {
            code_points_add(&out, read_escaped(&at));
        }
    }
    return builder_finish(&out);
}

static const Builtin rows[] = {
    {{"url_decode", 1, 1, "s"},
     builtin_url_decode,
     BUILTIN_PLAIN,
     "(text) Undoes `url_encode`, as far as the first `%00`. A `+` and a malformed escape stay, "
     "and a byte that is not UTF-8 becomes the character of that number."},
    {{"url_encode", 1, 1, "s"},
     builtin_url_encode,
     BUILTIN_PLAIN,
     "(text) Writes all but ASCII letters, digits and `-._~` as `%XX`, in UTF-8."},
};

FAMILY(urls, "URLs");
