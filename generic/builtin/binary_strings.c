/* Binary strings, characters by number, and Base64. */
#include "builtin/families.h"

#include "builtin/bytes.h"
#include "builtin/code_points.h"
#include "builtin/support.h"
#include "value/list.h"
#include "value/walk.h"
#include "value/weight.h"

#ifdef HAVE_NETTLE
#include <nettle/base64.h>
#endif

/* How the integers and strings among some arguments, and in their lists, are to be joined. */
typedef struct {
    int64_t least, most;
    void (*add_number)(Builder *out, unsigned number);
    void (*add_text)(Builder *out, Tcl_Obj *text);
} Joining;

static bool join_step(Builder *out, const Joining *joining, Value value)
{
    if (value.type == TYPE_STR) {
        joining->add_text(out, value.text);
    } else if (value.type == TYPE_INT) {
        if (value.integer < joining->least || value.integer > joining->most) {
            return REFUSE(out->meter, E_INVARG, "%v is not a byte from %v to %v", value,
                          value_int(joining->least), value_int(joining->most));
        }
        joining->add_number(out, (unsigned)value.integer);
    } else if (value.type != TYPE_LIST) {
        return REFUSE(out->meter, E_INVARG, "cannot make bytes of %t", value);
    }
    return code_points_go_on(out);
}

static void join_arguments(const Call *call, Builder *out, const Joining *joining)
{
    for (Tcl_Size i = 0; i < call->count && !out->failed; i++) {
        Walk walk;
        walk_begin(&walk, call->args[i]);
        for (Step step = walk_next(&walk); step.kind != STEP_END && !out->failed;
             step = walk_next(&walk)) {
            if (step.kind != STEP_CLOSE && !join_step(out, joining, step.value)) {
                out->failed = true;
            }
        }
        walk_end(&walk);
    }
}

/* Ends a builder of raw bytes, and gives their binary string. */
static Value finish_binary(Builder *raw)
{
    const Value binary =
        raw->failed ? VALUE_FAILED : bytes_encode(raw->meter, raw->bytes, raw->size);
    builder_discard(raw);
    return binary;
}

static Value builtin_encode_binary(const Call *call)
{
    static const Joining joining = {0, UINT8_MAX, bytes_add_byte, bytes_add_characters};
    Builder raw;
    builder_init(&raw, call->meter);
    join_arguments(call, &raw, &joining);
    return finish_binary(&raw);
}

/* The server's strings end at a NUL. Tcl's never hold that byte, so it marks the place to cut. */
static void add_character(Builder *out, unsigned code)
{
    if (code == 0) {
        bytes_add_byte(out, 0);
    } else {
        code_points_add(out, code);
    }
}

static Value builtin_chr(const Call *call)
{
    const bool is_wizard = access_is_wizard(call);
    const Joining joining = {is_wizard ? 0 : ' ', is_wizard ? UINT8_MAX : UINT8_MAX - 1,
                             add_character, builder_add_text};
    Builder out;
    builder_init(&out, call->meter);
    join_arguments(call, &out, &joining);
    const char *const cut = memchr(out.bytes, 0, (size_t)out.size);
    out.size = cut == NULL ? out.size : (Tcl_Size)(cut - out.bytes);
    return builder_finish(&out);
}

static bool is_printing(char byte)
{
    return (byte >= ' ' && byte <= '~') || byte == '\t';
}

/* The next element of decode_binary()'s result: a run of printing bytes, or one byte's number. */
static Value next_piece(const Builder *raw, Tcl_Size *at, bool has_runs)
{
    const Tcl_Size first = *at;
    while (has_runs && *at < raw->size && is_printing(raw->bytes[*at])) {
        ++*at;
    }
    if (*at == first) {
        return value_int((uint8_t)raw->bytes[(*at)++]);
    }
    Builder run;
    builder_init(&run, raw->meter);
    builder_add(&run, raw->bytes + first, *at - first);
    return builder_finish(&run);
}

static Value builtin_decode_binary(const Call *call)
{
    const bool has_runs = !call_flag(call, 1, false);
    Builder raw;
    builder_init(&raw, call->meter);
    Value pieces = value_retain(call->meter->commons->empty_list);
    bool is_going = bytes_decode(&raw, call->args[0], NULL);
    for (Tcl_Size at = 0; is_going && at < raw.size;) {
        const Value piece = next_piece(&raw, &at, has_runs);
        is_going = !value_failed(piece) && list_append(call->meter, &pieces, piece) &&
                   meter_spend(call->meter, 1);
    }
    builder_discard(&raw);
    return value_if(is_going && (pieces.list->length == 0 || weight_check(call->meter, pieces)),
                    pieces);
}

#ifdef HAVE_NETTLE

enum {
    BASE64_CHUNK = 1024,
    MOST_PADS = 2
};

static Value builtin_encode_base64(const Call *call)
{
    const bool is_for_url = call_flag(call, 1, false);
    Builder raw;
    Builder out;
    builder_init(&raw, call->meter);
    builder_init(&out, call->meter);
    out.failed = !bytes_decode(&raw, call->args[0], "Invalid binary string");
    struct base64_encode_ctx coder;
    (is_for_url ? base64url_encode_init : base64_encode_init)(&coder);
    char digits[BASE64_ENCODE_LENGTH(BASE64_CHUNK)];
    for (Tcl_Size at = 0; at < raw.size && !out.failed; at += BASE64_CHUNK) {
        const Tcl_Size size = raw.size - at < BASE64_CHUNK ? raw.size - at : BASE64_CHUNK;
        builder_add(&out, digits,
                    (Tcl_Size)base64_encode_update(&coder, digits, (size_t)size,
                                                   (const uint8_t *)raw.bytes + at));
    }
    /* What ends the text is one digit and its padding, or nothing. */
    const Tcl_Size ending = (Tcl_Size)base64_encode_final(&coder, digits);
    if (!out.failed) {
        builder_add(&out, digits, is_for_url && ending > 0 ? 1 : ending);
    }
    builder_discard(&raw);
    return builder_finish(&out);
}

/* The server's words for what is wrong with a text of so many digits, or NULL. */
static const char *base64_problem(const char *text, Tcl_Size size, Tcl_Size digits,
                                  const char *alphabet, bool is_for_url)
{
    const Tcl_Size pads = (Tcl_Size)strspn(text + digits, "=");
    if (digits + pads < size) {
        return strchr(alphabet, text[digits + pads]) == NULL ? "Invalid character in encoded data"
                                                             : "Pad character in encoded data";
    }
    if (pads > MOST_PADS) {
        return "Too many pad characters";
    }
    return digits == 1 || (!is_for_url && size % 4 != 0) ? "Invalid length" : NULL;
}

#define BASE64_SHARED "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"

static Value builtin_decode_base64(const Call *call)
{
    const bool is_for_url = call_flag(call, 1, false);
    const char *const alphabet = is_for_url ? BASE64_SHARED "-_" : BASE64_SHARED "+/";
    const char *const text = text_bytes(call->args[0].text);
    const Tcl_Size size = text_size(call->args[0].text);
    if (!meter_spend(call->meter, size)) {
        return VALUE_FAILED;
    }
    const Tcl_Size digits = (Tcl_Size)strspn(text, alphabet);
    const char *const problem = base64_problem(text, size, digits, alphabet, is_for_url);
    if (problem != NULL) {
        return support_raise(call, E_INVARG, problem, call->args[0]);
    }
    struct base64_decode_ctx coder;
    (is_for_url ? base64url_decode_init : base64_decode_init)(&coder);
    Builder raw;
    builder_init(&raw, call->meter);
    for (Tcl_Size at = 0; at < digits && code_points_go_on(&raw); at++) {
        uint8_t byte = 0;
        if (base64_decode_single(&coder, &byte, text[at]) == 1) {
            bytes_add_byte(&raw, byte);
        }
    }
    return finish_binary(&raw);
}

#endif

static const Builtin rows[] = {
    {{"chr", 0, ANY_NUMBER, ""},
     builtin_chr,
     BUILTIN_PLAIN,
     "(value, ...) Joins strings and the characters with these codes, also from lists. Codes go "
     "from 32 to 254; a wizard's from 0, which ends the string, to 255."},
    {{"decode_base64", 1, 2, "sa"},
     WITH_NETTLE(builtin_decode_base64),
     BUILTIN_PLAIN,
     "(text, for_url) The binary string that Base64 stands for."},
    {{"decode_binary", 1, 2, "sa"},
     builtin_decode_binary,
     BUILTIN_PLAIN,
     "(binary, fully) A list of its runs of printing characters and its other bytes; or `fully`, "
     "of bytes alone."},
    {{"encode_base64", 1, 2, "sa"},
     WITH_NETTLE(builtin_encode_base64),
     BUILTIN_PLAIN,
     "(binary, for_url) Base64; the form for URLs has `-` and `_`, and no padding."},
    {{"encode_binary", 0, ANY_NUMBER, ""},
     builtin_encode_binary,
     BUILTIN_PLAIN,
     "(value, ...) The binary string of bytes, strings and lists of them. A character above 255 "
     "goes as UTF-8."},
};

FAMILY(binary_strings, "Binary strings");
