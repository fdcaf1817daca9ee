/* Random numbers. In a world with a seed they all come from its generator, so that a run repeats.
 */
#include "builtin/families.h"

#include "builtin/bytes.h"
#include "builtin/support.h"
#include "builtin/system.h"
#include "database/archive.h"

#include <float.h>
#include <math.h>

enum {
    MOST_RANDOM_BYTES = 10000
};

static Value builtin_random(const Call *call)
{
    const int64_t low = call->count == 2 ? call->args[0].integer : 1;
    const int64_t high = call->count == 0 ? archive_largest_integer(call->task->machine->world)
                                          : call->args[call->count - 1].integer;
    if (high < low) {
        return RAISE(call->meter, E_INVARG, "there is no integer from %v up to %v", value_int(low),
                     value_int(high));
    }
    return value_int((int64_t)((uint64_t)low + support_draw(call, (uint64_t)high - (uint64_t)low)));
}

static Value builtin_frandom(const Call *call)
{
    const double from = call->count == 2 ? call->args[0].real : 0.0;
    const double to = call->args[call->count - 1].real;
    const uint64_t bits = support_draw(call, (UINT64_C(1) << DBL_MANT_DIG) - 1);
    const double share = ldexp((double)bits, -DBL_MANT_DIG);
    return value_float(isfinite(to - from) ? from + share * (to - from)
                                           : from * (1.0 - share) + to * share);
}

static bool fill(const Call *call, void *buffer, size_t size)
{
    if (call->task->machine->settings.seed == NULL) {
        return system_random_bytes(buffer, size) ||
               REFUSE(call->meter, E_QUOTA, "the system has no random bytes to give");
    }
    for (size_t i = 0; i < size; i++) {
        ((uint8_t *)buffer)[i] = (uint8_t)support_draw(call, UINT8_MAX);
    }
    return true;
}

static Value builtin_random_bytes(const Call *call)
{
    const int64_t count = call->args[0].integer;
    if (count < 0 || count > MOST_RANDOM_BYTES) {
        return support_raise(call, E_INVARG, "Invalid count", call->args[0]);
    }
    char bytes[MOST_RANDOM_BYTES];
    return fill(call, bytes, (size_t)count) ? bytes_encode(call->meter, bytes, (Tcl_Size)count)
                                            : VALUE_FAILED;
}

static Value builtin_reseed_random(const Call *call)
{
    if (!access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    uint8_t bytes[sizeof(uint64_t)];
    if (!fill(call, bytes, sizeof bytes)) {
        return VALUE_FAILED;
    }
    uint64_t seed = 0;
    for (size_t i = 0; i < sizeof bytes; i++) {
        seed = seed << 8 | bytes[i];
    }
    random_seed(&call->task->machine->random, seed);
    return value_int(0);
}

static const Builtin rows[] = {
    {{"frandom", 1, 2, "ff"},
     builtin_frandom,
     BUILTIN_PLAIN,
     "(from, to) A float between the two, or between 0.0 and a single argument."},
    {{"random", 0, 2, "ii"},
     builtin_random,
     BUILTIN_PLAIN,
     "(low, high) An integer from `low` to `high`, from 1 to a single argument, or any positive "
     "one."},
    {{"random_bytes", 1, 1, "i"},
     builtin_random_bytes,
     BUILTIN_PLAIN,
     "(count) A binary string of up to 10000 bytes: the system's, unless the world has a `-seed`."},
    {{"reseed_random", 0, 0, ""},
     builtin_reseed_random,
     BUILTIN_PLAIN,
     "() Seeds the generator afresh; a world with a `-seed` still repeats. For wizards."},
};

FAMILY(random_numbers, "Random numbers");
