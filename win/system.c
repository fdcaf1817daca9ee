#define _CRT_RAND_S
#include <stdlib.h>

#include "builtin/system.h"

bool system_random_bytes(void *buffer, size_t size)
{
    for (size_t i = 0; i < size; i++) {
        unsigned bits = 0;
        if (rand_s(&bits) != 0) {
            return false;
        }
        ((uint8_t *)buffer)[i] = (uint8_t)bits;
    }
    return true;
}

bool system_local_time(int64_t seconds, struct tm *local)
{
    const __time64_t moment = seconds;
    return _localtime64_s(local, &moment) == 0;
}
