/* What several families of functions of values share. */
#ifndef MOO_SUPPORT_H
#define MOO_SUPPORT_H

#include "builtin/absent.h"
#include "builtin/access.h"
#include "builtin/password_cost.h"
#include "value/text.h"

/* A row's function, or its stand-in in a build without the library that it needs. */
#ifdef HAVE_PCRE2
#define WITH_PCRE2(proc) proc
#else
#define WITH_PCRE2(proc) absent_call
#endif

#ifdef HAVE_NETTLE
#define WITH_NETTLE(proc) proc
#else
#define WITH_NETTLE(proc) absent_call
#endif

#ifdef HAVE_CRYPT
#define WITH_CRYPT(proc) proc
#else
#define WITH_CRYPT(proc) absent_call
#endif

#ifdef HAVE_ARGON2
#define WITH_ARGON2(proc) proc
#else
#define WITH_ARGON2(proc) absent_call_for_wizards
#endif

#ifdef HAVE_YAJL
#define WITH_YAJL(proc) proc
#else
#define WITH_YAJL(proc) absent_call
#endif

/* Raises an error for which the server has words of its own, and a value. */
static inline Value support_raise(const Call *call, ErrorCode code, const char *message,
                                  Value datum)
{
    return fault_custom(call->meter, value_err(code), text_from_c(message), value_retain(datum));
}

/*
 * Whether a password hash of so many microseconds is allowed. Its cost also counts as effort, which
 * bounds a call that must not look at the time.
 */
static inline bool support_afford_hash(const Call *call, double cost)
{
    enum {
        TICKS_PER_MICROSECOND = 10
    };
    if (cost > MOST_PASSWORD_COST) {
        return false;
    }
    call->task->machine->effort += (int64_t)cost * TICKS_PER_MICROSECOND;
    return true;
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
