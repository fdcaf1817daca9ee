/*
 * Writes a database line by line, and refuses whatever would not be read back as it is. After the
 * first failure nothing more reaches the file, so a caller checks only in loops.
 */
#ifndef MOO_DB_WRITER_H
#define MOO_DB_WRITER_H

#include "world/db_archive.h"
#include "world/db_output.h"

/* What is being written, for messages: "the name of " "#" 3, or "" "#" 3 "." "colour". */
typedef struct {
    const char *lead;
    int64_t number;
    const char *mark; /* NULL if there is no name */
    Tcl_Obj *name;
} DbSubject;

enum {
    WRITER_BYTES = 1 << 13
};

typedef struct {
    DbJob *job;
    const DbOutput *output; /* NULL in a rehearsal, which only finds out what would be refused */
    const World *world;
    int format;
    DbSubject subject;
    int64_t flushed;
    Tcl_Size size;
    char bytes[WRITER_BYTES];
} DbWriter;

static inline bool writer_is_ok(const DbWriter *writer)
{
    return !writer->job->has_failed;
}

static inline BORROWED Value writer_archive(const DbWriter *writer, ArchivePart part)
{
    return archive_get(writer->world->archive, part);
}

/* The message goes on from the subject. Gives false. */
bool writer_fail(DbWriter *writer, const char *format, ...) PRINTF_LIKE(2);

/* Fails because the subject has something, such as "a map", that only format 17 has. */
bool writer_refuse(DbWriter *writer, const char *what);

/* NULL if the format has room for an integer, an object or an error; else what it is. */
const char *writer_misfit(const DbWriter *writer, Value value);

void writer_flush(DbWriter *writer);
void writer_bytes(DbWriter *writer, const char *bytes, Tcl_Size size);
void writer_ascii(DbWriter *writer, const char *ascii);

/* An integer, and then `ending`. */
void writer_number(DbWriter *writer, int64_t integer, const char *ending);

static inline void writer_integer(DbWriter *writer, int64_t integer)
{
    writer_number(writer, integer, "\n");
}

/* Text with any newlines that it has, and no other. */
void writer_lines(DbWriter *writer, Tcl_Obj *text);

/* Text as one line. */
void writer_text(DbWriter *writer, Tcl_Obj *text);

/* Lines of code, and the "." that ends them. */
void writer_code(DbWriter *writer, Tcl_Obj *source);

#endif
