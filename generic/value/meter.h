/*
 * What an operation on values runs under: the size limits, a place to put its fault, and a count
 * of work done. Anything that loops or allocates in proportion to a value spends from the meter,
 * which now and then asks its owner whether to go on. That is how a time limit reaches into the
 * middle of one long comparison.
 */
#ifndef MOO_METER_H
#define MOO_METER_H

#include "value/fault.h"

enum {
    ASCII_COUNT = 128,
    /* ToastStunt's default for a string, and its default in bytes for a list or a map. */
    DEFAULT_VALUE_BYTES = 64537861
};

/* Values that would otherwise be made over and over; one set to an interpreter. */
typedef struct {
    Value empty_string, empty_list;
    Value characters[ASCII_COUNT];
    Value error_messages[ERROR_COUNT];
} Commons;

void commons_init(Commons *commons);
void commons_free(Commons *commons);

typedef struct {
    Tcl_Size string, list, map; /* in bytes, elements and entries */
    bool catchable;             /* too large is E_QUOTA rather than a limit */
} SizeLimits;

SizeLimits size_limits_default(void);

struct Meter {
    int64_t credit;    /* work left before the next poll; a unit is about one element's worth */
    int64_t allocated; /* bytes asked for so far, freed or not */
    int64_t probed;    /* `allocated` when the system was last seen to have room */
    bool (*poll)(Meter *meter); /* false, with a fault, to stop; may be NULL */
    const Commons *commons;
    SizeLimits sizes;
    Fault fault;
};

void meter_init(Meter *meter, const Commons *commons);
bool meter_poll(Meter *meter);

/* False, with a fault, when the work must stop. */
static inline bool meter_spend(Meter *meter, int64_t work)
{
    meter->credit -= work;
    return LIKELY(meter->credit >= 0) || meter_poll(meter);
}

/* To be called before `bytes` are allocated. */
static inline bool meter_charge(Meter *meter, size_t bytes)
{
    meter->allocated += (int64_t)bytes;
    return meter_spend(meter, (int64_t)(bytes / sizeof(Value)) + 1);
}

/* These two set a fault and give false. */
bool meter_too_large(Meter *meter, Type type, Tcl_Size limit);
bool meter_out_of_memory(Meter *meter);

#endif
