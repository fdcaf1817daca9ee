/* Where a world's ticks and time go, by verb. Several profiles may be taken at once. */
#ifndef MOO_PROFILE_H
#define MOO_PROFILE_H

#include "vm/machine.h"
#include "world/verb.h"

typedef struct {
    Verb *verb; /* NULL for all evaluated code */
    ObjectId definer;
    int64_t calls;
    int64_t ticks; /* with those of what it called, and once however often it is on the stack */
    int64_t self_ticks;
    double seconds; /* counted as `ticks` are */
} ProfileRow;

typedef ARRAY(ProfileRow) ProfileRows;
typedef struct Profile Profile;

/* It keeps the machine until it ends. */
Profile *profile_begin(Machine *machine);

/* Most `self_ticks` first. */
ProfileRows profile_end(TAKEN Profile *profile);

void profile_free_rows(ProfileRows *rows);

#endif
