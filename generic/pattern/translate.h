/*
 * Turns one of MOO's own patterns into PCRE2's syntax. It needs neither PCRE2 nor an interpreter.
 *
 * The server's matcher does not forget a group when it backtracks out of it, and gives up when a
 * loop turns without moving. The "watched" translation reports such events through numbered
 * callouts, so that whoever runs it can do the same. Most patterns never meet either, and for them
 * the quick translation, with plain groups and no callouts, means the same.
 */
#ifndef MOO_TRANSLATE_H
#define MOO_TRANSLATE_H

#include "value/memory.h"

enum {
    PATTERN_GROUPS = 9 /* later ones are not remembered */
};

/* The last three have a group's number added. */
typedef enum {
    CALLOUT_STEP,
    CALLOUT_ATTEMPT,  /* a match begins at a new place */
    CALLOUT_TURN,     /* the latest capture is one turn of a loop */
    CALLOUT_RECALLED, /* must fail, until the text of a CALLOUT_RECALL has been passed over */
    CALLOUT_OPEN = 10,
    CALLOUT_CLOSE = 20,
    CALLOUT_RECALL = 30 /* must fail, unless the group's text comes next */
} Callout;

typedef struct {
    ARRAY(uint16_t) units; /* for the caller to free, even with a problem */
    const char *problem;   /* NULL unless the pattern is malformed */
    bool skips_end;        /* the server's backward search would not try it at the subject's end */
    bool needs_watching;   /* the quick translation would not do */
} Translated;

/* To be compiled with PCRE2_MULTILINE, PCRE2_ALT_CIRCUMFLEX and a linefeed as the newline. */
Translated translate_pattern(const uint16_t *pattern, Tcl_Size length, bool case_matters,
                             bool is_watched);

#endif
