/* What the built-in functions ask of the operating system; unix/ and win/ each implement it. */
#ifndef MOO_SYSTEM_H
#define MOO_SYSTEM_H

#include "value/base.h"

#include <time.h>

/* Fills a buffer with bytes fit for keys; false if the system has none to give. */
bool system_random_bytes(void *buffer, size_t size);

/* Takes in any change to the local time zone. It may cost a look at a file. */
void system_read_time_zone(void);

/* A moment in the local time zone; false if its year is out of the system's range. */
bool system_local_time(int64_t seconds, struct tm *local);

/* What the process has used so far. A figure that the system does not keep is 0. */
typedef struct {
    double loads[3]; /* the machine's, over 1, 5 and 15 minutes */
    double user_seconds, system_seconds;
    int64_t minor_faults, major_faults;
    int64_t reads, writes;
    int64_t voluntary_switches, involuntary_switches;
    int64_t signals;
} SystemUsage;

SystemUsage system_usage(void);

#endif
