/* One load or save: what it needs from the host, and what it has to tell. */
#ifndef MOO_JOB_H
#define MOO_JOB_H

#include "value/memory.h"
#include "value/value.h"

#include <inttypes.h>
#include <stdarg.h>

#ifdef __GNUC__
#define PRINTF_LIKE(position) __attribute__((format(printf, position, position + 1)))
#else
#define PRINTF_LIKE(position)
#endif

typedef struct {
    Tcl_Encoding encoding;
    bool is_rescue; /* a save that replaces what it would refuse: see rescue.h */
    /* May be NULL. It may run any Tcl code, and gives false to stop the job. */
    bool (*progress)(void *data, int64_t done, int64_t total);
    void *data;
    int64_t next_report;

    bool has_failed;
    Value problem; /* the first one; TYPE_NONE if it was `progress` that stopped the job */
    int64_t line;  /* where a load met it; 0 if it is about the whole file */
    ARRAY(Value) warnings;
} DbJob;

void job_init(DbJob *job);
void job_free(DbJob *job);

/* A message, cut short if it is very long. */
Value job_format(const char *format, va_list arguments);

/* Gives false. */
bool job_fail(DbJob *job, int64_t line, const char *format, ...) PRINTF_LIKE(3);
void job_warn(DbJob *job, const char *format, ...) PRINTF_LIKE(2);

/* Passes on about a hundred reports, always with the last. False once the job has failed. */
bool job_advance(DbJob *job, int64_t done, int64_t total);

#endif
