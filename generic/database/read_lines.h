/*
 * Reads a database line by line. After the first failure every call does nothing and gives
 * something harmless, so a caller checks only in loops and before it relies on what it read.
 * Each `what` is a phrase such as "the owner", for messages.
 */
#ifndef MOO_DB_READER_H
#define MOO_DB_READER_H

#include "world/db_archive.h"
#include "world/db_job.h"

typedef struct {
    const char *bytes; /* followed by a newline or a NUL */
    Tcl_Size size;
} DbLine;

typedef struct {
    DbJob *job;
    World *world;
    Meter meter;
    const char *start, *at, *end;
    int64_t line;        /* the number of the last one read */
    const char *subject; /* with its number, what is being read: "#" or "task "; may be NULL */
    int64_t subject_number;
    SpellingPlace place;
} DbReader;

static inline bool reader_is_ok(const DbReader *reader)
{
    return !reader->job->has_failed;
}

/* The world's archive is the reader's alone. */
static inline Value *reader_archive(const DbReader *reader, ArchivePart part)
{
    return &reader->world->archive.list->items[part];
}

void reader_enter(DbReader *reader, const char *subject, int64_t number, SpellingPlace place);

/* These two blame the last line read, and give false. */
bool reader_fail(DbReader *reader, const char *format, ...) PRINTF_LIKE(2);
bool reader_unexpected(DbReader *reader, const char *what, DbLine found);

/* Turns the result of an operation on the reader's meter into a failure. */
bool reader_check(DbReader *reader, bool succeeded);
void reader_append(DbReader *reader, Value *list, TAKEN Value item);
bool reader_advance(DbReader *reader);

DbLine reader_line(DbReader *reader, const char *what);

/* The next line, which stays unread; empty at the end. */
DbLine reader_peek(const DbReader *reader);

/* Whether it has only what an editor may leave at the end of a file. */
static inline bool reader_is_blank(DbLine line)
{
    return strspn(line.bytes, " \t\r\x1A") == (size_t)line.size;
}

/* Whether a line is just the pattern, in which each % stands for an integer, put in `numbers`. */
bool reader_matches(DbLine line, const char *pattern, int64_t *numbers);

/* Reads a line that must match. */
bool reader_scan(DbReader *reader, const char *what, const char *pattern, int64_t *numbers);

int64_t reader_integer(DbReader *reader, const char *what);
int64_t reader_within(DbReader *reader, const char *what, int64_t least, int64_t most);

/* A number of things that are yet to come, and so cannot be more than the file has room for. */
Tcl_Size reader_count(DbReader *reader, const char *what, const char *pattern);

Value reader_decode(DbReader *reader, const char *start, const char *end);
Value reader_text(DbReader *reader, const char *what);

/* Passes over lines of code and the "." after them, and gives where the code ends. */
const char *reader_skip_code(DbReader *reader);
Value reader_code(DbReader *reader);

#endif
