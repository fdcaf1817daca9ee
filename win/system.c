#define _CRT_RAND_S
#include <stdlib.h>

#include "builtin/system.h"

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

/* This version is in kernel32.dll. */
#define PSAPI_VERSION 2
#include <psapi.h>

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

void system_read_time_zone(void)
{
    _tzset();
}

bool system_local_time(int64_t seconds, struct tm *local)
{
    const __time64_t moment = seconds;
    return _localtime64_s(local, &moment) == 0;
}

static double seconds_of(FILETIME time)
{
    return (double)((uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime) / 1e7;
}

SystemUsage system_usage(void)
{
    HANDLE process = GetCurrentProcess();
    FILETIME created = {0};
    FILETIME exited = {0};
    FILETIME kernel = {0};
    FILETIME user = {0};
    IO_COUNTERS transfers = {0};
    PROCESS_MEMORY_COUNTERS memory = {0};
    (void)GetProcessTimes(process, &created, &exited, &kernel, &user);
    (void)GetProcessIoCounters(process, &transfers);
    (void)GetProcessMemoryInfo(process, &memory, sizeof memory);
    return (SystemUsage){.user_seconds = seconds_of(user),
                         .system_seconds = seconds_of(kernel),
                         .minor_faults = memory.PageFaultCount,
                         .reads = (int64_t)transfers.ReadOperationCount,
                         .writes = (int64_t)transfers.WriteOperationCount};
}
