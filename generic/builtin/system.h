/* What the built-in functions ask of the operating system; unix/ and win/ each implement it. */
#ifndef MOO_SYSTEM_H
#define MOO_SYSTEM_H

#include "value/base.h"

#include <time.h>

/* Fills a buffer with bytes fit for keys; false if the system has none to give. */
bool system_random_bytes(void *buffer, size_t size);

/* A moment in the local time zone; false if its year is out of the system's range. */
bool system_local_time(int64_t seconds, struct tm *local);

#endif
