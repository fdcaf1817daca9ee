/*
 * Reads a database line by line. After the first failure every call does nothing and gives
 * something harmless, so a caller checks only in loops and before it relies on what it read.
 * Each `what` is a phrase such as "the owner", for messages.
 */
#ifndef MOO_READ_LINES_H
#define MOO_READ_LINES_H

#include "database/archive.h"
#include "database/file_bytes.h"
#include "database/formats.h"
#include "database/text_pool.h"

/* Good until the next line is read or peeked at. */
typedef struct {
    const char *bytes; /* followed by a newline or a NUL */
    Tcl_Size size;
} DbLine;

typedef struct {
    DbJob *job;
    World *world;
    Meter meter;
    TextPool texts;
    FileBytes *input;
    /* Whole lines, from at least the last line_reader_advance() on. It moves as it is refilled. */
    ByteBuffer window;
    const char *at, *end;  /* in the window; they meet only at the end of the file */
    int64_t dropped, mark; /* the offsets in the file of the window and of that advance */
    int64_t line;          /* the number of the last one read */
    const char *subject;   /* with its number, what is being read: "#" or "task "; may be NULL */
    int64_t subject_number;
    SpellingPlace place;
} LineReader;

void line_reader_init(LineReader *reader, DbJob *job, World *world, FileBytes *input);
void line_reader_free(LineReader *reader);

static inline bool line_reader_is_ok(const LineReader *reader)
{
    return !reader->job->has_failed;
}

static inline bool line_reader_has(const LineReader *reader, FormatFeature feature)
{
    return reader->world->format >= (int)feature;
}

/* The world's archive is the reader's alone. */
static inline Value *line_reader_archive(const LineReader *reader, ArchivePart part)
{
    return &reader->world->archive.list->items[part];
}

void line_reader_enter(LineReader *reader, const char *subject, int64_t number,
                       SpellingPlace place);

/* These two blame the last line read, and give false. */
bool line_reader_fail(LineReader *reader, const char *format, ...) PRINTF_LIKE(2);
bool line_reader_unexpected(LineReader *reader, const char *what, DbLine found);

/* Turns the result of an operation on the reader's meter into a failure. */
bool line_reader_check(LineReader *reader, bool succeeded);
void line_reader_append(LineReader *reader, Value *list, TAKEN Value item);

/* Reports progress, and lets go of what has been read. */
bool line_reader_advance(LineReader *reader);

DbLine read_line(LineReader *reader, const char *what);

/* The next line, which stays unread; empty at the end. */
DbLine line_reader_peek(LineReader *reader);

/* Whether it has only what an editor may leave at the end of a file. */
static inline bool line_is_blank(DbLine line)
{
    return strspn(line.bytes, " \t\r\x1A") == (size_t)line.size;
}

/* Whether a line is just the pattern, in which each % stands for an integer, put in `numbers`. */
bool line_matches(DbLine line, const char *pattern, int64_t *numbers);

/* Reads a line that must match. */
bool read_pattern(LineReader *reader, const char *what, const char *pattern, int64_t *numbers);

int64_t read_integer(LineReader *reader, const char *what);
int64_t read_integer_within(LineReader *reader, const char *what, int64_t least, int64_t most);

/* A number of things that are yet to come, and so cannot be more than the file has room for. */
Tcl_Size read_count(LineReader *reader, const char *what, const char *pattern);

/* Where in the file the next line begins. */
static inline int64_t line_reader_offset(const LineReader *reader)
{
    return reader->dropped + (reader->at - reader->window.bytes);
}

/* What has been read from an offset on, which must not be before the last advance. */
Value line_reader_text_since(LineReader *reader, int64_t offset);

/* Steps back, so that the last word of the line just read, which has a space, is the next line. */
void line_reader_unread_word(LineReader *reader, DbLine line);

/* A line, which may be the same Tcl_Obj as an equal one. The second leaves it packed. */
Value read_text(LineReader *reader, const char *what);
Value read_packed_text(LineReader *reader, const char *what);

/* Lines of code, less the "." after them. Never shared, since tools know a verb by its source. */
Value read_code(LineReader *reader);

#endif
