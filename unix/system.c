#include "builtin/system.h"

#include <sys/random.h>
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

bool system_local_time(int64_t seconds, struct tm *local)
{
    const time_t moment = (time_t)seconds;
    /* The host may have changed TZ, which localtime_r need not notice. */
    tzset();
    return moment == seconds && localtime_r(&moment, local) != NULL;
}
