/* parse_json() and generate_json(). */
#include "builtin/json.h"

#include "builtin/families.h"
#include "builtin/support.h"
#include "server/server_options.h"

#ifdef HAVE_YAJL

enum {
    USUAL_PARSE_DEPTH = 1000
};

static const struct {
    Type type;
    const char *text;
} suffixes[] = {{TYPE_INT, "|int"}, {TYPE_OBJ, "|obj"},     {TYPE_STR, "|str"},
                {TYPE_ERR, "|err"}, {TYPE_FLOAT, "|float"}, {TYPE_BOOL, "|bool"}};

const char *json_suffix_of(Type type)
{
    for (Tcl_Size i = 0; i < COUNT_OF(suffixes); i++) {
        if (suffixes[i].type == type) {
            return suffixes[i].text;
        }
    }
    return NULL;
}

Type json_embedded_type(const char *bytes, size_t size)
{
    for (Tcl_Size i = 0; i < COUNT_OF(suffixes); i++) {
        const size_t length = strlen(suffixes[i].text);
        if (size >= length && memcmp(bytes + size - length, suffixes[i].text, length) == 0) {
            return suffixes[i].type;
        }
    }
    return TYPE_NONE;
}

static bool read_mode(const Call *call, JsonMode *mode)
{
    *mode = JSON_COMMON_SUBSET;
    if (call->count < 2) {
        return true;
    }
    const char *const word = text_bytes(call->args[1].text);
    const Tcl_Size size = text_size(call->args[1].text);
    if (text_is_word(word, size, "embedded-types")) {
        *mode = JSON_EMBEDDED_TYPES;
        return true;
    }
    return text_is_word(word, size, "common-subset") ||
           REFUSE(call->meter, E_INVARG,
                  "the mode %v is neither \"common-subset\" nor \"embedded-types\"", call->args[1]);
}

static Value builtin_parse_json(const Call *call)
{
    const int64_t most_depth =
        server_options_int(call->task->machine, "json_max_parse_depth", 0, USUAL_PARSE_DEPTH);
    JsonMode mode;
    return read_mode(call, &mode) ? json_read(call->meter, call->args[0].text, mode, most_depth)
                                  : VALUE_FAILED;
}

static Value builtin_generate_json(const Call *call)
{
    JsonMode mode;
    return read_mode(call, &mode)
               ? json_write(call->meter, call->args[0], mode, !call_flag(call, 2, false))
               : VALUE_FAILED;
}

#endif

static const Builtin rows[] = {
    {{"generate_json", 1, 3, "asa"},
     WITH_YAJL(builtin_generate_json),
     BUILTIN_PLAIN,
     "(value, mode, keep_binary) The value as JSON. Objects, errors and keys become strings, "
     "which in the mode `\"embedded-types\"` end in their type, as `\"#1|obj\"` does; the default "
     "is `\"common-subset\"`. `~00` to `~1F` become escapes, unless `keep_binary`. `E_INVARG` for "
     "a waif, an anonymous object or more than 127 levels."},
    {{"parse_json", 1, 2, "ss"},
     WITH_YAJL(builtin_parse_json),
     BUILTIN_PLAIN,
     "(json, mode) The first value in the text, in either mode of `generate_json`. `null` is "
     "`E_NONE`, and `\\n` or `\\u00e9` becomes binary, as `~0A` or `~C3~A9`. `E_INVARG` for bad "
     "JSON, or more levels than `$server_options.json_max_parse_depth`, 1000 unless set."},
};

FAMILY(json, "JSON");
