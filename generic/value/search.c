#include "value/search.h"

#include "value/meter.h"

/* A poll may run Tcl code, so the meter is asked only between stretches of about this much. */
enum {
    STRETCH = 1 << 16
};

typedef struct {
    Tcl_Obj *subject, *what;
    Tcl_Size at, step;
    Tcl_Size remaining; /* places still to try */
    bool case_matters;
} Search;

static ALWAYS_INLINE bool is_alike(unsigned left, unsigned right, bool case_matters)
{
    return left == right || (!case_matters && text_fold(left) == text_fold(right));
}

/* Passes over the places where not even the first character fits, which are most. */
static ALWAYS_INLINE void skip_ascii(Search *search, const char *subject, char first)
{
    const unsigned case_bit =
        !search->case_matters && ((unsigned)first | CASE_BIT) - 'a' < 26 ? CASE_BIT : 0;
    const unsigned wanted = (unsigned)first | case_bit;
    Tcl_Size at = search->at;
    Tcl_Size remaining = search->remaining;
    for (; remaining > 1 && ((unsigned)subject[at] | case_bit) != wanted; remaining--) {
        at += search->step;
    }
    search->at = at;
    search->remaining = remaining;
}

static ALWAYS_INLINE bool try_places(Search *search, Characters subject, Characters what,
                                     int64_t *work)
{
    for (; search->remaining > 0 && *work < STRETCH; search->remaining--) {
        if (subject.units == NULL && what.units == NULL && what.length > 0) {
            const Tcl_Size before = search->remaining;
            skip_ascii(search, subject.bytes, what.bytes[0]);
            *work += (before - search->remaining) / 8;
        }
        Tcl_Size matched = 0;
        while (matched < what.length &&
               is_alike(characters_at(&subject, search->at + matched),
                        characters_at(&what, matched), search->case_matters)) {
            matched++;
        }
        *work += matched + 1;
        if (matched == what.length) {
            return true;
        }
        search->at += search->step;
    }
    return false;
}

static ALWAYS_INLINE Tcl_Size run(Meter *meter, Search search)
{
    while (search.remaining > 0) {
        const Characters subject = text_characters(search.subject);
        const Characters what = text_characters(search.what);
        int64_t work = 0;
        const bool found = try_places(&search, subject, what, &work);
        if (!meter_spend(meter, work)) {
            return SEARCH_STOPPED;
        }
        if (found) {
            return search.at;
        }
    }
    return SEARCH_MISSED;
}

static NEVER_INLINE Tcl_Size search_long(Meter *meter, Tcl_Obj *subject, Tcl_Obj *what,
                                         Tcl_Size from, bool case_matters)
{
    const Tcl_Size places = text_length(subject) - from - text_length(what) + 1;
    return run(meter, (Search){subject, what, from, 1, places, case_matters});
}

/* Whether any byte of a word is zero. */
static ALWAYS_INLINE bool has_zero(uint64_t word)
{
    return ((word - EACH_BYTE) & ~word & 0x80 * EACH_BYTE) != 0;
}

/* For ASCII strings that are short enough for one stretch. It tries eight places at a time. */
static ALWAYS_INLINE Tcl_Size search_short(const Tcl_Obj *subject, const Tcl_Obj *what, Tcl_Size at,
                                           bool case_matters)
{
    const Tcl_Size size = what->length;
    const Tcl_Size places = subject->length - size + 1;
    const uint64_t first = bytes_blur((unsigned char)what->bytes[0] * EACH_BYTE);
    const uint64_t last = bytes_blur((unsigned char)what->bytes[size - 1] * EACH_BYTE);
    while (at < places) {
        const char *place = subject->bytes + at;
        if (places - at >= 8 && !has_zero((bytes_blur(bytes_eight(place)) ^ first) |
                                          (bytes_blur(bytes_eight(place + size - 1)) ^ last))) {
            at += 8;
            continue;
        }
        for (const Tcl_Size end = places - at >= 8 ? at + 8 : places; at < end; at++, place++) {
            if ((*place | CASE_BIT) == (char)first &&
                (case_matters ? memcmp(place, what->bytes, (size_t)size) == 0
                              : bytes_are_alike(place, what->bytes, size))) {
                return at;
            }
        }
    }
    return SEARCH_MISSED;
}

Tcl_Size search_forward(Meter *meter, Tcl_Obj *subject, Tcl_Obj *what, Tcl_Size from,
                        bool case_matters)
{
    if (LIKELY(text_is_ascii(subject) && text_is_ascii(what) && what->length > 0 &&
               (int64_t)(subject->length - from) * what->length < STRETCH)) {
        const Tcl_Size found = search_short(subject, what, from, case_matters);
        const int64_t tried = (found == SEARCH_MISSED ? subject->length : found) - from;
        return meter_spend(meter, tried * what->length / 8 + 1) ? found : SEARCH_STOPPED;
    }
    return search_long(meter, subject, what, from, case_matters);
}

Tcl_Size search_backward(Meter *meter, Tcl_Obj *subject, Tcl_Obj *what, Tcl_Size end,
                         bool case_matters)
{
    const Tcl_Size last = end - text_length(what);
    return run(meter, (Search){subject, what, last, -1, last + 1, case_matters});
}
