/*
 * What an operation on values runs under: the size limits, a place to put its fault, and a count
 * of work done. Anything that loops or allocates in proportion to a value spends from the meter,
 * which now and then asks its owner whether to go on. That is how a time limit reaches into the
 * middle of one long comparison.
 */
#ifndef MOO_METER_H
#define MOO_METER_H

#include "value/fault.h"
#include "value/spares.h"

enum {
    ASCII_COUNT = 128,
    /* ToastStunt's default for a string, and its default in bytes for a list or a map. */
    DEFAULT_VALUE_BYTES = 64537861,
    /* No option can raise a limit past this, which keeps every size well inside a Tcl_Size. */
    MOST_VALUE_BYTES = 1 << 30
};

/* Values that would otherwise be made over and over; one set to an interpreter. */
typedef struct {
    Value empty_string, empty_list, empty_map;
    Value characters[ASCII_COUNT];
    Value error_messages[ERROR_COUNT];
    Spares *spares;
} Commons;

void commons_init(Commons *commons);
void commons_free(Commons *commons);

typedef struct {
    Tcl_Size string, list, map;      /* in bytes, elements and entries */
    int64_t list_weight, map_weight; /* with all that they hold: see weight.h */
    bool catchable;                  /* too large is E_QUOTA rather than a limit */
} SizeLimits;

#define ANY_WEIGHT INT64_MAX

/* The limits for values of at most so many bytes each, whatever their parts weigh. */
SizeLimits size_limits_of(Tcl_Size bytes);

struct Meter {
    int64_t credit;    /* work left before the next poll; a unit is about one element's worth */
    int64_t allocated; /* bytes asked for so far, freed or not */
    int64_t request;   /* bytes that the operation now being polled is about to allocate */
    int64_t probed;    /* `allocated` when the system was last seen to have room */
    bool (*poll)(Meter *meter); /* false, with a fault, to stop; may be NULL */
    const Commons *commons;     /* NULL if it is only to hold a fault */
    Spares *spares;             /* theirs */
    SizeLimits sizes;
    Fault fault;
};

void meter_init(Meter *meter, const Commons *commons);

/* For work on what is already there: a world being loaded, copied or saved. */
void meter_init_unlimited(Meter *meter, const Commons *commons);

bool meter_poll(Meter *meter);
bool meter_poll_before(Meter *meter, size_t bytes);

/* False, with a fault, when the work must stop. */
static inline bool meter_spend(Meter *meter, int64_t work)
{
    meter->credit -= work;
    return LIKELY(meter->credit >= 0) || meter_poll(meter);
}

/* Counts an allocation that could not be refused; the next poll takes it in. */
static inline void meter_note(Meter *meter, size_t bytes)
{
    meter->allocated += (int64_t)bytes;
    meter->credit -= (int64_t)(bytes / sizeof(Value)) + 1;
}

/* To be called before `bytes` are allocated. */
static inline bool meter_charge(Meter *meter, size_t bytes)
{
    meter_note(meter, bytes);
    return LIKELY(meter->credit >= 0) || meter_poll_before(meter, bytes);
}

/* These three set a fault and give false. */
bool meter_too_large(Meter *meter, Type type, Tcl_Size limit);
bool meter_too_heavy(Meter *meter, Type type, int64_t limit);
bool meter_out_of_memory(Meter *meter);

#endif
