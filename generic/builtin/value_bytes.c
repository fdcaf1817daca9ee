/* value_bytes(): what a value would weigh on a 64-bit server, which counts a shared part each time.
 */
#include "builtin/families.h"

#include "value/weight.h"

static Value builtin_value_bytes(const Call *call)
{
    const int64_t weight = weight_of(call->meter, call->args[0], ANY_WEIGHT);
    return weight < 0 ? VALUE_FAILED : value_int(weight);
}

static const Builtin rows[] = {
    {{"value_bytes", 1, 1, "a"},
     builtin_value_bytes,
     BUILTIN_PLAIN,
     "(value) The bytes that it would take on a 64-bit ToastStunt, at one to a character."},
};

FAMILY(value_bytes, "Sizes");
