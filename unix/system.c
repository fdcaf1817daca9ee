#include "builtin/system.h"

#include <stdlib.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    MOST_ENTROPY_AT_ONCE = 256
};

bool system_random_bytes(void *buffer, size_t size)
{
    for (size_t done = 0; done < size; done += MOST_ENTROPY_AT_ONCE) {
        const size_t left = size - done;
        if (getentropy((char *)buffer + done,
                       left < MOST_ENTROPY_AT_ONCE ? left : MOST_ENTROPY_AT_ONCE) != 0) {
            return false;
        }
    }
    return true;
}

void system_read_time_zone(void)
{
    tzset();
}

bool system_local_time(int64_t seconds, struct tm *local)
{
    const time_t moment = (time_t)seconds;
    return moment == seconds && localtime_r(&moment, local) != NULL;
}

static double seconds_of(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

SystemUsage system_usage(void)
{
    struct rusage own = {0};
    (void)getrusage(RUSAGE_SELF, &own);
    SystemUsage used = {.user_seconds = seconds_of(own.ru_utime),
                        .system_seconds = seconds_of(own.ru_stime),
                        .minor_faults = own.ru_minflt,
                        .major_faults = own.ru_majflt,
                        .reads = own.ru_inblock,
                        .writes = own.ru_oublock,
                        .voluntary_switches = own.ru_nvcsw,
                        .involuntary_switches = own.ru_nivcsw,
                        .signals = own.ru_nsignals};
    (void)getloadavg(used.loads, COUNT_OF(used.loads));
    return used;
}
