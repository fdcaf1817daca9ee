/* Argon2id, from libargon2. A hash cannot be interrupted, so its cost is bounded first. */
#include "builtin/families.h"

#include "builtin/support.h"

#ifdef HAVE_ARGON2

#include "builtin/bytes.h"
#include "builtin/password_cost.h"
#include "value/map.h"

#include <argon2.h>
#include <math.h>

enum {
    HASH_BYTES = 32,
    USUAL_PASSES = 3,
    USUAL_KILOBYTES = 4096,
    MOST_KILOBYTES = 128 << 10,
    MOST_LANES = 64,
    /* The library starts a thread for each lane, four times in a pass. */
    MICROSECONDS_PER_LANE = 400,
    BYTES_PER_MICROSECOND = 50
};

typedef struct {
    uint32_t passes, kilobytes, lanes;
} Strength;

/* In the units of password_cost(). Getting the memory costs as much as one more pass. */
static double cost_of(Strength strength, double bytes)
{
    if (strength.passes == 0 || strength.lanes == 0) {
        return 0.0; /* the library refuses these at once */
    }
    if (strength.kilobytes > MOST_KILOBYTES || strength.lanes > MOST_LANES) {
        return INFINITY;
    }
    const double threads = strength.lanes > 1 ? strength.lanes * MICROSECONDS_PER_LANE : 0;
    return (strength.passes + 1.0) * (strength.kilobytes + threads) + bytes / BYTES_PER_MICROSECOND;
}

static bool afford(const Call *call, Strength strength, const Builder *one, const Builder *other)
{
    return !one->failed && !other->failed &&
           (support_afford_hash(call, cost_of(strength, (double)one->size + other->size)) ||
            REFUSE(call->meter, E_QUOTA,
                   "%v passes over %v KB in %v threads would take too much time or memory",
                   value_int(strength.passes), value_int(strength.kilobytes),
                   value_int(strength.lanes)));
}

static void read_argument(const Call *call, Tcl_Size index, Builder *raw)
{
    builder_init(raw, call->meter);
    bytes_add_utf8(raw, call->args[index].text);
}

static Value hash(Meter *meter, Strength strength, const Builder *password, const Builder *salt)
{
    const size_t size = argon2_encodedlen(strength.passes, strength.kilobytes, strength.lanes,
                                          (uint32_t)salt->size, HASH_BYTES, Argon2_id);
    if (!meter_charge(meter, size)) {
        return VALUE_FAILED;
    }
    char *const encoded = malloc(size);
    const int status =
        encoded == NULL
            ? ARGON2_MEMORY_ALLOCATION_ERROR
            : argon2id_hash_encoded(strength.passes, strength.kilobytes, strength.lanes,
                                    password->bytes, (size_t)password->size, salt->bytes,
                                    (size_t)salt->size, HASH_BYTES, encoded, size);
    Value result = VALUE_FAILED;
    if (status == ARGON2_OK) {
        Builder out;
        builder_init(&out, meter);
        builder_add_c(&out, encoded);
        result = builder_finish(&out);
    } else if (status == ARGON2_MEMORY_ALLOCATION_ERROR) {
        meter_out_of_memory(meter);
    } else {
        result = MAP_OF(meter, {"error", value_err(E_INVIND)},
                        {"message", text_from_c(argon2_error_message(status))});
    }
    free(encoded);
    return result;
}

static Value builtin_argon2(const Call *call)
{
    if (!access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    const Strength strength = {(uint32_t)call_int(call, 2, USUAL_PASSES),
                               (uint32_t)call_int(call, 3, USUAL_KILOBYTES),
                               (uint32_t)call_int(call, 4, 1)};
    Builder password;
    Builder salt;
    read_argument(call, 0, &password);
    read_argument(call, 1, &salt);
    const Value result = afford(call, strength, &password, &salt)
                             ? hash(call->meter, strength, &password, &salt)
                             : VALUE_FAILED;
    builder_discard(&password);
    builder_discard(&salt);
    return value_if(!value_failed(result) && meter_poll(call->meter), result);
}

/* The number after the first `label`. Without one it is 0, and the library refuses the hash. */
static uint32_t read_parameter(const char *encoded, const char *label)
{
    const char *const at = strstr(encoded, label);
    const unsigned long long number = at == NULL ? 0 : strtoull(at + strlen(label), NULL, 10);
    return number > UINT32_MAX ? UINT32_MAX : (uint32_t)number;
}

static Value verify(const Call *call, const Builder *encoded, const Builder *password)
{
    const Strength strength = {read_parameter(encoded->bytes, ",t="),
                               read_parameter(encoded->bytes, "$m="),
                               read_parameter(encoded->bytes, ",p=")};
    if (!afford(call, strength, encoded, password)) {
        return VALUE_FAILED;
    }
    const int status = argon2id_verify(encoded->bytes, password->bytes, (size_t)password->size);
    return value_if(status == ARGON2_MEMORY_ALLOCATION_ERROR ? meter_out_of_memory(call->meter)
                                                             : meter_poll(call->meter),
                    value_int(status == ARGON2_OK));
}

static Value builtin_argon2_verify(const Call *call)
{
    if (!access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    Builder encoded;
    Builder password;
    read_argument(call, 0, &encoded);
    bytes_add_byte(&encoded, 0);
    read_argument(call, 1, &password);
    const Value result = encoded.failed ? VALUE_FAILED : verify(call, &encoded, &password);
    builder_discard(&encoded);
    builder_discard(&password);
    return result;
}

#endif

static const Builtin rows[] = {
    {{"argon2", 2, 5, "ssiii"},
     WITH_ARGON2(builtin_argon2),
     BUILTIN_PLAIN,
     "(password, salt, passes, kilobytes, threads) The Argon2id hash; by default 3 passes over "
     "4096 KB in one thread. Arguments that Argon2 forbids give a map of `error` and `message`. "
     "`E_QUOTA` beyond 128 MB, 64 threads or about a second's work. For wizards."},
    {{"argon2_verify", 2, 2, "ss"},
     WITH_ARGON2(builtin_argon2_verify),
     BUILTIN_PLAIN,
     "(hash, password) Whether the password has that Argon2id hash, within the limits of "
     "`argon2`. For wizards."},
};

FAMILY(argon2, "Argon2");
