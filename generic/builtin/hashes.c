/* Hashes and HMACs, from Nettle. */
#include "builtin/families.h"

#include "builtin/support.h"

#ifdef HAVE_NETTLE

#include "builtin/bytes.h"
#include "value/print.h"

#include <nettle/hmac.h>
#include <nettle/nettle-meta.h>

enum {
    DIGEST_CHUNK = 1 << 16
};

typedef enum {
    SOURCE_STRING,
    SOURCE_BINARY,
    SOURCE_LITERAL
} Source;

typedef union {
    struct md5_ctx md5;
    struct ripemd160_ctx ripemd160;
    struct sha1_ctx sha1;
    struct sha256_ctx sha256;
    struct sha512_ctx sha512;
} HashState;

/* The algorithm that an optional argument names; NULL, with a fault, if there is none. */
static const struct nettle_hash *find_algorithm(const Call *call, Tcl_Size index, bool is_keyed)
{
    /* The first two serve for HMACs too. */
    const struct nettle_hash *const known[] = {&nettle_sha256,   &nettle_sha1,   &nettle_md5,
                                               &nettle_sha224,   &nettle_sha384, &nettle_sha512,
                                               &nettle_ripemd160};
    if (index >= call->count) {
        return known[0];
    }
    Tcl_Obj *const name = call->args[index].text;
    for (Tcl_Size i = 0; i < (is_keyed ? 2 : COUNT_OF(known)); i++) {
        if (text_is_word(text_bytes(name), text_size(name), known[i]->name)) {
            return known[i];
        }
    }
    RAISE(call->meter, E_INVARG,
          is_keyed ? "%v is not sha1 or sha256"
                   : "%v is not md5, ripemd160, sha1, sha224, sha256, sha384 or sha512",
          call->args[index]);
    return NULL;
}

static bool read_message(Builder *raw, Value value, Source source)
{
    if (source == SOURCE_BINARY) {
        return bytes_decode(raw, value, NULL);
    }
    const Value text =
        source == SOURCE_LITERAL ? value_to_literal(raw->meter, value) : value_retain(value);
    if (value_failed(text)) {
        return false;
    }
    bytes_add_utf8(raw, text.text);
    value_release(text);
    return !raw->failed;
}

static bool absorb(const struct nettle_hash *algorithm, HashState *state, const Builder *raw)
{
    for (Tcl_Size at = 0; at < raw->size; at += DIGEST_CHUNK) {
        const Tcl_Size size = raw->size - at < DIGEST_CHUNK ? raw->size - at : DIGEST_CHUNK;
        if (!meter_spend(raw->meter, size)) {
            return false;
        }
        algorithm->update(state, (size_t)size, (const uint8_t *)raw->bytes + at);
    }
    return true;
}

/* `key` is NULL for a plain hash. */
static bool compute(const struct nettle_hash *algorithm, const Builder *message, const Builder *key,
                    uint8_t *digest)
{
    HashState outer;
    HashState inner;
    HashState state;
    if (key == NULL) {
        algorithm->init(&state);
    } else {
        hmac_set_key(&outer, &inner, &state, algorithm, (size_t)key->size,
                     (const uint8_t *)key->bytes);
    }
    if (!absorb(algorithm, &state, message)) {
        return false;
    }
    if (key == NULL) {
        algorithm->digest(&state, algorithm->digest_size, digest);
    } else {
        hmac_digest(&outer, &inner, &state, algorithm, algorithm->digest_size, digest);
    }
    return true;
}

static Value digest_of(const Call *call, Source source, bool is_keyed)
{
    const Tcl_Size options = is_keyed ? 2 : 1;
    const struct nettle_hash *const algorithm = find_algorithm(call, options, is_keyed);
    if (algorithm == NULL) {
        return VALUE_FAILED;
    }
    Builder message;
    Builder key;
    builder_init(&message, call->meter);
    builder_init(&key, call->meter);
    uint8_t digest[SHA512_DIGEST_SIZE];
    const bool is_done = read_message(&message, call->args[0], source) &&
                         (!is_keyed || bytes_decode(&key, call->args[1], NULL)) &&
                         compute(algorithm, &message, is_keyed ? &key : NULL, digest);
    builder_discard(&message);
    builder_discard(&key);
    if (!is_done) {
        return VALUE_FAILED;
    }
    const bool is_binary = call_flag(call, options + 1, false);
    Builder out;
    builder_init(&out, call->meter);
    for (unsigned i = 0; i < algorithm->digest_size; i++) {
        bytes_add_hex(&out, digest[i], is_binary);
    }
    return builder_finish(&out);
}

static Value builtin_string_hash(const Call *call)
{
    return digest_of(call, SOURCE_STRING, false);
}

static Value builtin_binary_hash(const Call *call)
{
    return digest_of(call, SOURCE_BINARY, false);
}

static Value builtin_value_hash(const Call *call)
{
    return digest_of(call, SOURCE_LITERAL, false);
}

static Value builtin_string_hmac(const Call *call)
{
    return digest_of(call, SOURCE_STRING, true);
}

static Value builtin_binary_hmac(const Call *call)
{
    return digest_of(call, SOURCE_BINARY, true);
}

static Value builtin_value_hmac(const Call *call)
{
    return digest_of(call, SOURCE_LITERAL, true);
}

#endif

static const Builtin rows[] = {
    {{"binary_hash", 1, 3, "ssa"},
     WITH_NETTLE(builtin_binary_hash),
     BUILTIN_PLAIN,
     "(binary, algorithm, as_binary) As `string_hash`, of the bytes of a binary string."},
    {{"binary_hmac", 2, 4, "sssa"},
     WITH_NETTLE(builtin_binary_hmac),
     BUILTIN_PLAIN,
     "(binary, key, algorithm, as_binary) As `string_hmac`, of the bytes of a binary string."},
    {{"string_hash", 1, 3, "ssa"},
     WITH_NETTLE(builtin_string_hash),
     BUILTIN_PLAIN,
     "(text, algorithm, as_binary) The hash of its UTF-8, in hexadecimal or as a binary string: "
     "sha256 unless md5, ripemd160, sha1, sha224, sha384 or sha512."},
    {{"string_hmac", 2, 4, "sssa"},
     WITH_NETTLE(builtin_string_hmac),
     BUILTIN_PLAIN,
     "(text, key, algorithm, as_binary) The HMAC of its UTF-8, with sha256 unless sha1. The key is "
     "a binary string."},
    {{"value_hash", 1, 3, "asa"},
     WITH_NETTLE(builtin_value_hash),
     BUILTIN_PLAIN,
     "(value, algorithm, as_binary) As `string_hash`, of the value's literal."},
    {{"value_hmac", 2, 4, "assa"},
     WITH_NETTLE(builtin_value_hmac),
     BUILTIN_PLAIN,
     "(value, key, algorithm, as_binary) As `string_hmac`, of the value's literal."},
};

FAMILY(hashes, "Hashes");
