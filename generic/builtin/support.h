/* What several families of functions of values share. */
#ifndef MOO_SUPPORT_H
#define MOO_SUPPORT_H

#include "builtin/access.h"
#include "value/text.h"

/* A row's function, or NULL in a build without the library that it needs. */
#ifdef HAVE_PCRE2
#define WITH_PCRE2(proc) proc
#else
#define WITH_PCRE2(proc) NULL
#endif

#ifdef HAVE_NETTLE
#define WITH_NETTLE(proc) proc
#else
#define WITH_NETTLE(proc) NULL
#endif

#ifdef HAVE_CRYPT
#define WITH_CRYPT(proc) proc
#else
#define WITH_CRYPT(proc) NULL
#endif

/* Raises an error for which the server has words of its own, and a value. */
static inline Value support_raise(const Call *call, ErrorCode code, const char *message,
                                  Value datum)
{
    return fault_custom(call->meter, value_err(code), text_from_c(message), value_retain(datum));
}

static inline PatternCache **support_patterns(const Call *call)
{
    return &call->task->machine->runtime->patterns;
}

/* From 0 to `most` inclusive, each as likely as another. */
static inline uint64_t support_draw(const Call *call, uint64_t most)
{
    Random *const random = &call->task->machine->random;
    if (most == UINT64_MAX) {
        return random_next(random);
    }
    /* Draws below this would make the low results likelier. */
    const uint64_t uneven = (UINT64_MAX - most) % (most + 1);
    uint64_t bits = random_next(random);
    while (bits < uneven) {
        bits = random_next(random);
    }
    return bits % (most + 1);
}

#endif
