/* Figures about the process and the caches. */
#include "builtin/families.h"

#include "builtin/support.h"
#include "builtin/system.h"
#include "value/list.h"
#include "value/print.h"

static Value builtin_usage(const Call *call)
{
    if (!access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    /* The server gives load averages as Linux keeps them. */
    const double scale = 65536.0;
    const SystemUsage used = system_usage();
    return LIST_OF(LIST_OF(value_int((int64_t)(used.loads[0] * scale)),
                           value_int((int64_t)(used.loads[1] * scale)),
                           value_int((int64_t)(used.loads[2] * scale))),
                   value_float(used.user_seconds), value_float(used.system_seconds),
                   value_int(used.minor_faults), value_int(used.major_faults),
                   value_int(used.reads), value_int(used.writes),
                   value_int(used.voluntary_switches), value_int(used.involuntary_switches),
                   value_int(used.signals));
}

/* Every function runs in its task, so no thread is ever at work for one. */
static Value builtin_threads(const Call *call)
{
    return access_needs_wizard(call) ? list_of(0, NULL) : VALUE_FAILED;
}

static Value builtin_verb_cache_stats(const Call *call)
{
    enum {
        DEPTHS = 17 /* in the server's histogram */
    };
    if (!access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    const VerbCacheFigures figures = verb_cache_figures(access_world(call));
    const Value histogram = list_reserved(DEPTHS);
    for (Tcl_Size i = 0; i < DEPTHS; i++) {
        list_push(histogram.list,
                  value_int(i < COUNT_OF(figures.buckets) ? figures.buckets[i] : 0));
    }
    return LIST_OF(value_int(figures.hits), value_int(figures.negative_hits),
                   value_int(figures.misses), value_int(figures.clearings), histogram);
}

static Value builtin_log_cache_stats(const Call *call)
{
    if (!access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    const VerbCacheFigures figures = verb_cache_figures(access_world(call));
    machine_log(call->task->machine,
                text_from_obj(Tcl_ObjPrintf(
                    "Verb cache stat summary: %s hits, %s misses, %s generations",
                    print_digits(figures.hits).text, print_digits(figures.misses).text,
                    print_digits(figures.clearings).text)));
    return value_if(task_is_in_time(call->task), value_int(0));
}

#ifdef HAVE_PCRE2
static Value builtin_pcre_cache_stats(const Call *call)
{
    return access_needs_wizard(call) ? pattern_cache_perl_hits(*support_patterns(call))
                                     : VALUE_FAILED;
}
#endif

static const Builtin rows[] = {
    {{"log_cache_stats", 0, 0, ""},
     builtin_log_cache_stats,
     BUILTIN_PLAIN,
     "() Gives the world's `-log` a summary of `verb_cache_stats`. For wizards."},
    {{"pcre_cache_stats", 0, 0, ""},
     WITH_PCRE2(builtin_pcre_cache_stats),
     BUILTIN_PLAIN,
     "() `{pattern, hits}` for each Perl pattern in the cache, the latest used first. The worlds "
     "of one interpreter share that cache. For wizards."},
    {{"threads", 0, 0, ""},
     builtin_threads,
     BUILTIN_PLAIN,
     "() `{}`, since no function runs in the background. For wizards."},
    {{"usage", 0, 0, ""},
     builtin_usage,
     BUILTIN_PLAIN,
     "() Of the whole process: `{loads, user seconds, system seconds, minor faults, major faults, "
     "reads, writes, voluntary switches, involuntary switches, signals}`. The three load averages "
     "are multiplied by 65536. What the system does not count is 0. For wizards."},
    {{"verb_cache_stats", 0, 0, ""},
     builtin_verb_cache_stats,
     BUILTIN_PLAIN,
     "() `{hits, negative hits, misses, clearings, buckets by depth}` of the world's cache of verb "
     "lookups. A call that remembers its verb from last time is not counted. For wizards."},
};

FAMILY(statistics, "Statistics");
