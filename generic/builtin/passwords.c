/* Password hashes, from libxcrypt. A hash cannot be interrupted, so its cost is bounded first. */
#include "builtin/families.h"

#include "builtin/support.h"

#ifdef HAVE_CRYPT

#include "builtin/bytes.h"
#include "builtin/password_cost.h"

#include <crypt.h>

enum {
    BCRYPT_USUAL_COST = 5,
    BCRYPT_PASSWORD_BYTES = 72,
    BCRYPT_SALT_BYTES = 16,
    PREFIX_SIZE = 3 /* of "$1$", "$5$" and "$6$" */
};

static const char salt_digits[] =
    "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/* The methods that the server itself knows. It leaves any other to the system. */
typedef enum {
    METHOD_OTHER,
    METHOD_DES,
    METHOD_MD5,
    METHOD_SHA,
    METHOD_BCRYPT
} Method;

typedef struct {
    Method method;
    int64_t strength; /* 0 unless it is given */
    bool is_malformed;
} Setting;

static bool starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* A strength counts only if a dollar sign follows it, and must reach to the last one. */
static Setting read_strength(Method method, const char *at, int64_t least, int64_t most)
{
    const char *const last = strrchr(at, '$');
    if (last == NULL) {
        return (Setting){.method = method};
    }
    char *end = NULL;
    const int64_t strength = strtoll(at, &end, 10);
    return (Setting){method, strength, end != last || strength < least || strength > most};
}

static Setting read_setting(const char *text)
{
    if (starts_with(text, "$1$")) {
        return (Setting){.method = METHOD_MD5};
    }
    if (starts_with(text, "$5$") || starts_with(text, "$6$")) {
        return starts_with(text + PREFIX_SIZE, "rounds=")
                   ? read_strength(METHOD_SHA, text + strlen("$5$rounds="), 1000, 999999999)
                   : (Setting){METHOD_SHA, 0, strchr(text + PREFIX_SIZE, '$') != NULL};
    }
    if (starts_with(text, "$2a$") || starts_with(text, "$2x$") || starts_with(text, "$2y$")) {
        Setting setting = read_strength(METHOD_BCRYPT, text + strlen("$2a$"), 4, 31);
        setting.is_malformed |= setting.strength != 0 && strlen(text) < strlen("$2a$04$");
        return setting;
    }
    const bool is_des = text[0] == '\0' || strspn(text, salt_digits) >= 2;
    return (Setting){.method = is_des ? METHOD_DES : METHOD_OTHER};
}

/*
 * libxcrypt spells the random part. The server uses as many whole groups of three bytes as it is
 * given, and names the rounds even when they are the default, so the rest is put together here.
 */
static bool add_grouped_salt(Builder *out, const char *format, Setting setting, const Builder *raw)
{
    const char prefix[] = {format[0], format[1], format[2], '\0'};
    char input[BCRYPT_SALT_BYTES] = {0};
    const Tcl_Size most = setting.method == METHOD_MD5 ? 6 : 12;
    const Tcl_Size used = raw->size < most ? raw->size : most;
    memcpy(input, raw->bytes, (size_t)used);
    char salt[CRYPT_GENSALT_OUTPUT_SIZE];
    if (used < 3 || crypt_gensalt_rn(prefix, 0, input, sizeof input, salt, sizeof salt) == NULL) {
        return false;
    }
    builder_add_c(out, prefix);
    if (setting.strength != 0) {
        builder_add_c(out, "rounds=");
        builder_add_int(out, setting.strength);
        builder_add_c(out, "$");
    }
    builder_add(out, salt + PREFIX_SIZE, used / 3 * 4);
    return true;
}

static bool add_salt(Builder *out, const char *format, Setting setting, const Builder *raw)
{
    if (setting.method == METHOD_MD5 || setting.method == METHOD_SHA) {
        return add_grouped_salt(out, format, setting, raw);
    }
    const bool is_des = setting.method == METHOD_DES;
    const int64_t cost = setting.strength != 0 || is_des ? setting.strength : BCRYPT_USUAL_COST;
    char salt[CRYPT_GENSALT_OUTPUT_SIZE];
    if (crypt_gensalt_rn(is_des ? "" : format, (unsigned long)cost, raw->bytes, raw->size, salt,
                         sizeof salt) == NULL) {
        return false;
    }
    builder_add_c(out, salt);
    return true;
}

static Value builtin_salt(const Call *call)
{
    if (!meter_spend(call->meter, text_size(call->args[0].text))) {
        return VALUE_FAILED;
    }
    const char *const format = text_bytes(call->args[0].text);
    const Setting setting = read_setting(format);
    if (setting.method == METHOD_OTHER || setting.is_malformed) {
        return support_raise(call, E_INVARG, "Invalid prefix", call->args[0]);
    }
    Builder raw;
    Builder out;
    builder_init(&raw, call->meter);
    builder_init(&out, call->meter);
    out.failed = !bytes_decode(&raw, call->args[1], "Invalid binary input") ||
                 !(add_salt(&out, format, setting, &raw) ||
                   REFUSE(call->meter, E_INVARG, "cannot make a salt for %v of %v bytes",
                          call->args[0], value_int(raw.size)));
    builder_discard(&raw);
    return builder_finish(&out);
}

static bool afford(const Call *call, const char *salt, Tcl_Size key_bytes)
{
    /* What is no method at all fails at once. */
    const double cost =
        crypt_checksalt(salt) == CRYPT_SALT_INVALID ? 0.0 : password_cost(salt, key_bytes);
    if (!support_afford_hash(call, cost)) {
        return REFUSE(call->meter, E_QUOTA,
                      "the salt %v would take too much time or memory with a password of %v bytes",
                      call->args[1], value_int(key_bytes));
    }
    return true;
}

static Value hash_password(const Call *call, const char *salt, Method method)
{
    Builder password;
    builder_init(&password, call->meter);
    bytes_add_utf8(&password, call->args[0].text);
    if (method == METHOD_BCRYPT && password.size > BCRYPT_PASSWORD_BYTES) {
        password.size = BCRYPT_PASSWORD_BYTES;
    }
    bytes_add_byte(&password, 0);
    if (password.failed || !afford(call, salt, password.size - 1)) {
        builder_discard(&password);
        return VALUE_FAILED;
    }
    struct crypt_data *const work = memory_new(sizeof *work);
    const char *const hash = crypt_rn(password.bytes, salt, work, sizeof *work);
    Value result = VALUE_FAILED;
    if (hash != NULL) {
        result = text_from_c(hash);
    } else if (method != METHOD_BCRYPT) {
        /* crypt(3)'s sign of failure, which never equals the salt. */
        result = text_from_c(starts_with(salt, "*0") ? "*1" : "*0");
    } else {
        RAISE(call->meter, E_INVARG, "%v is not a whole bcrypt salt", call->args[1]);
    }
    free(work);
    builder_discard(&password);
    return value_if(!value_failed(result) && meter_poll(call->meter), result);
}

static Value builtin_crypt(const Call *call)
{
    if (call->count < 2 || text_size(call->args[1].text) < 2) {
        char salt[3] = {0};
        for (int i = 0; i < 2; i++) {
            salt[i] = salt_digits[support_draw(call, strlen(salt_digits) - 1)];
        }
        return hash_password(call, salt, METHOD_DES);
    }
    if (!meter_spend(call->meter, text_size(call->args[1].text))) {
        return VALUE_FAILED;
    }
    const char *const salt = text_bytes(call->args[1].text);
    const Setting setting = read_setting(salt);
    if (setting.is_malformed) {
        return support_raise(call, E_INVARG, "Invalid salt", call->args[1]);
    }
    const bool is_usual = setting.strength == 0 || (setting.method == METHOD_BCRYPT &&
                                                    setting.strength == BCRYPT_USUAL_COST);
    if (!is_usual && !access_is_wizard(call)) {
        return support_raise(call, E_PERM, "Cannot specify non-default strength",
                             value_int(setting.strength));
    }
    return hash_password(call, salt, setting.method);
}

#endif

static const Builtin rows[] = {
    {{"crypt", 1, 2, "ss"},
     WITH_CRYPT(builtin_crypt),
     BUILTIN_PLAIN,
     "(text, salt) The password's hash, by the salt's method; without one, DES with a random salt. "
     "Only a wizard may choose the strength. `E_QUOTA` if the hash would take too much time or "
     "memory."},
    {{"salt", 2, 2, "ss"},
     WITH_CRYPT(builtin_salt),
     BUILTIN_PLAIN,
     "(format, binary) A salt for `crypt` from random bytes. The format is empty for DES, or "
     "`$1$`, `$5$`, `$6$`, `$6$rounds=N$`, `$2a$NN$` and the like."},
};

FAMILY(passwords, "Passwords");
