#include "database/job.h"

#include "value/text.h"

#include <stdio.h>

enum {
    MESSAGE_BYTES = 1000,
    REPORTS = 100
};

void job_init(DbJob *job)
{
    *job = (DbJob){.problem = VALUE_NONE};
}

void job_free(DbJob *job)
{
    if (job->encoding != NULL) {
        Tcl_FreeEncoding(job->encoding);
    }
    for (Tcl_Size i = 0; i < job->warnings.count; i++) {
        value_release(job->warnings.items[i]);
    }
    free(job->warnings.items);
    value_release(job->problem);
}

Value job_format(const char *format, va_list arguments)
{
    char message[MESSAGE_BYTES];
    (void)vsnprintf(message, sizeof message, format, arguments);
    return text_from_c(message);
}

bool job_fail(DbJob *job, int64_t line, const char *format, ...)
{
    if (!job->has_failed) {
        va_list arguments;
        va_start(arguments, format);
        job->problem = job_format(format, arguments);
        va_end(arguments);
        job->line = line;
        job->has_failed = true;
    }
    return false;
}

void job_warn(DbJob *job, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    ARRAY_PUSH(job->warnings, job_format(format, arguments));
    va_end(arguments);
}

bool job_advance(DbJob *job, int64_t done, int64_t total)
{
    if (!job->has_failed && job->progress != NULL && done >= job->next_report) {
        const int64_t next = done + total / REPORTS + 1;
        job->next_report = next > total && done < total ? total : next;
        job->has_failed = !job->progress(job->data, done, total);
    }
    return !job->has_failed;
}
