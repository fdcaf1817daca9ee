/* The time, on the world's clock. */
#include "builtin/families.h"

#include "builtin/system.h"
#include "value/builder.h"
#include "value/platform.h"
#include "vm/task.h"

#include <math.h>
#include <stdio.h>

/* The server shows no later time than this many years of 365 days. */
static const int64_t LATEST_TIME = (int64_t)INT32_MAX * 365 * 24 * 60 * 60;

static Value builtin_time(const Call *call)
{
    return value_int((int64_t)floor(machine_now(call->task->machine)));
}

static Value builtin_ftime(const Call *call)
{
    const Machine *const machine = call->task->machine;
    const bool is_steady = call->count > 0 && !machine->settings.is_virtual;
    return value_float(is_steady ? platform_steady_seconds() : machine_now(machine));
}

static Value builtin_ctime(const Call *call)
{
    /* strftime would give these in the host's language. */
    static const char days[][4] = {"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"};
    static const char months[][4] = {"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                     "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
    const Value moment = call->count > 0 ? call->args[0] : builtin_time(call);
    if (!call->task->has_read_zone) {
        system_read_time_zone();
        call->task->has_read_zone = true;
    }
    struct tm local;
    if (!system_local_time(moment.integer < LATEST_TIME ? moment.integer : LATEST_TIME, &local)) {
        return RAISE(call->meter, E_INVARG, "the time %v is outside the calendar", moment);
    }
    char piece[100];
    Builder out;
    builder_init(&out, call->meter);
    builder_add(&out, piece,
                snprintf(piece, sizeof piece, "%s %s %2d %02d:%02d:%02d ", days[local.tm_wday],
                         months[local.tm_mon], local.tm_mday, local.tm_hour, local.tm_min,
                         local.tm_sec));
    builder_add_int(&out, (int64_t)local.tm_year + 1900);
    builder_add(&out, piece, (Tcl_Size)strftime(piece, sizeof piece, " %Z", &local));
    return builder_finish(&out);
}

static const Builtin rows[] = {
    {{"ctime", 0, 1, "i"},
     builtin_ctime,
     BUILTIN_PLAIN,
     "(time) That time, or now, in the local zone: `Mon Aug 13 19:13:20 1990 PDT`."},
    {{"ftime", 0, 1, "i"},
     builtin_ftime,
     BUILTIN_PLAIN,
     "(steady) As `time`, with a fraction; with any argument, on a clock that never goes back."},
    {{"time", 0, 0, ""},
     builtin_time,
     BUILTIN_PLAIN,
     "() Whole seconds since 1970, on the world's clock."},
};

FAMILY(times, "Time");
