/*
 * Compiles, caches and runs patterns with PCRE2. Its 16-bit library, outside UTF mode, sees the
 * very characters that Tcl counts, and gives case to ASCII letters alone.
 *
 * A pattern has two forms. The quick one runs unobserved, so it gets only short subjects and few
 * steps. Past either bound the watched one takes over, whose callouts spend from the meter.
 */
#ifndef MOO_MATCHER_H
#define MOO_MATCHER_H

#include "pattern/cache.h"
#include "pattern/translate.h"
#include "value/meter.h"

#define PCRE2_CODE_UNIT_WIDTH 16
#include <pcre2.h>

typedef enum {
    DIALECT_MOO,
    DIALECT_PERL
} Dialect;

typedef enum {
    MATCH_FOUND,
    MATCH_MISSED,
    MATCH_STOPPED, /* the meter has a fault */
    MATCH_BROKE    /* the matcher's `error` says why */
} MatchResult;

/* Indexes from 0; both are -1 for a group that took no part. */
typedef struct {
    Tcl_Size first, end;
} Extent;

typedef struct Pattern Pattern;
typedef struct Workspace Workspace;

enum {
    SHORT_SUBJECT = 256
};

/* One pattern and one subject. It holds all that it uses, since Tcl code may run while it works. */
typedef struct {
    Meter *meter;
    PatternCache *cache;
    Pattern *pattern;
    Workspace *workspace;
    uint16_t *subject;
    Tcl_Size length;

    int error;           /* PCRE2's code */
    size_t error_offset; /* in a pattern that does not compile */
    const char *problem; /* with a MOO pattern that is malformed, else NULL */

    /* What the callouts of a MOO pattern have seen. */
    bool was_watched;
    Extent groups[PATTERN_GROUPS + 1];
    Tcl_Size opened[PATTERN_GROUPS + 1];
    Tcl_Size recalled_end;

    uint16_t short_subject[SHORT_SUBJECT];
} Matcher;

/* MATCH_FOUND if it is ready. Whatever the result, end it. `options` are pcre2_compile's. */
MatchResult matcher_begin(Matcher *matcher, Meter *meter, PatternCache **cache, Dialect dialect,
                          Tcl_Obj *pattern, uint32_t options, Tcl_Obj *subject);
void matcher_end(Matcher *matcher);

/* Looks for a match that begins at `from` or, unless the pattern is anchored, later. */
MatchResult matcher_run(Matcher *matcher, Tcl_Size from);

/* Looks for the match of an anchored MOO pattern that begins last. */
MatchResult matcher_run_backward(Matcher *matcher);

/* Of the latest match; group 0 is the whole of it. */
Extent matcher_extent(const Matcher *matcher, Tcl_Size group);

Tcl_Size matcher_group_count(const Matcher *matcher);

/* The named groups, in the order of their names. A name is ASCII or UTF-16, and ends with a 0. */
Tcl_Size matcher_name_count(const Matcher *matcher);
BORROWED const uint16_t *matcher_name(const Matcher *matcher, Tcl_Size index, Tcl_Size *group);

/* The list {0, -1}, which nearly every result of match() holds several times. */
BORROWED Value matcher_unused_group(const Matcher *matcher);

enum {
    MATCHER_MESSAGE_SIZE = 200
};

/* PCRE2's words for the matcher's `error`. */
void matcher_explain(const Matcher *matcher, char message[MATCHER_MESSAGE_SIZE]);

#endif
