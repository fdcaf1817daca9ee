/*
 * Counts of the lines that run. They belong to a verb's source, of which no two verbs have the same
 * Tcl_Obj: so they survive a change to its header, and new code starts afresh. A world shares them
 * with the clones that are made once it has counted.
 */
#ifndef MOO_COVERAGE_H
#define MOO_COVERAGE_H

#include "vm/machine.h"
#include "world/verb.h"

/* Starts or stops counting, as the machine's settings say. Stopping keeps the counts. */
void coverage_configure(Machine *machine);

/* To be called after an import: what a clone imports is reported though the clone be gone. */
void coverage_note_import(Machine *machine);

typedef struct {
    BORROWED Verb *verb;
    ObjectId definer;
} CoveredVerb;

typedef ARRAY(CoveredVerb) CoveredVerbs;

/* The verbs from files: the world's, then those that clones imported. The caller frees the items.
 */
CoveredVerbs coverage_file_verbs(const Machine *machine);

enum {
    COVERAGE_NO_CODE = -1
};

typedef struct {
    int64_t calls;
    ARRAY(int64_t) lines; /* item n is for line n + 1 of verb_code(); may be COVERAGE_NO_CODE */
} VerbCounts;

/* The caller frees the lines' items. */
VerbCounts coverage_counts(const Machine *machine, Verb *verb);

#endif
