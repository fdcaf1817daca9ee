/*
 * A database numbers its anonymous objects on from the last numbered object, in the order in which
 * it first refers to them. Their definitions follow in batches, since they may refer to more.
 */
#ifndef MOO_ANONYMOUS_NUMBERS_H
#define MOO_ANONYMOUS_NUMBERS_H

#include "database/read_lines.h"

/* All zeroes is a new one. */
typedef struct {
    Value by_number;      /* a map, once there is any */
    ARRAY(int64_t) lines; /* by place: where it was first used, or 0 once it is defined */
} AnonymousNumbers;

void anonymous_numbers_free(AnonymousNumbers *numbers);

/* Reads a reference, which may come before the object. 0 on failure. */
Value anonymous_numbers_read(AnonymousNumbers *numbers, LineReader *reader);

/* The empty object that is to be filled in for this number; NULL on failure. */
Object *anonymous_numbers_define(AnonymousNumbers *numbers, LineReader *reader, int64_t number);

/* NULL unless one has been defined with this number. */
const Object *anonymous_numbers_find(const AnonymousNumbers *numbers, const World *world,
                                     int64_t number);

/* Fails if one has been used and never defined. */
bool anonymous_numbers_check(const AnonymousNumbers *numbers, const LineReader *reader);

#endif
