/*
 * Writes a database line by line, and refuses whatever would not be read back as it is. After the
 * first failure nothing more reaches the file, so a caller checks only in loops.
 */
#ifndef MOO_WRITE_LINES_H
#define MOO_WRITE_LINES_H

#include "database/archive.h"
#include "database/write_file.h"

typedef enum {
    REPAIR_NUL = 1,
    REPAIR_BREAK = 2,
    REPAIR_SIZE = 4
} DbRepair;

/* What is being written, for messages: "the name of " "#" 3, or "" "#" 3 "." "colour". */
typedef struct {
    const char *lead;
    int64_t number;
    bool is_anonymous; /* so the number is only the file's */
    const char *mark;  /* NULL if there is no name */
    Tcl_Obj *name;
    unsigned repairs; /* each DbRepair that a rescue has warned of */
} DbSubject;

enum {
    WRITER_BYTES = 1 << 13
};

typedef struct {
    DbJob *job;
    const FileWriter *output; /* NULL in a rehearsal, which only finds out what would be refused */
    const World *world;
    int format;
    DbSubject subject;
    int64_t flushed;
    Tcl_Size size;
    char bytes[WRITER_BYTES];
} LineWriter;

static inline bool line_writer_is_ok(const LineWriter *writer)
{
    return !writer->job->has_failed;
}

static inline BORROWED Value line_writer_archive(const LineWriter *writer, ArchivePart part)
{
    return archive_get(writer->world->archive, part);
}

static inline bool bytes_have_nul(const char *bytes, Tcl_Size size)
{
    return strlen(bytes) != (size_t)size || strstr(bytes, "\xC0\x80") != NULL;
}

/* The servers take any line that begins with a dot for the end of the code. */
static inline bool code_has_dotted_line(const char *source)
{
    return source[0] == '.' || strstr(source, "\n.") != NULL;
}

/* The subject in words. */
Value line_writer_subject(const LineWriter *writer);

/* The message goes on from the subject. Gives false. */
bool line_writer_fail(LineWriter *writer, const char *format, ...) PRINTF_LIKE(2);

/* Fails because the subject has something, such as "a map", that only format 17 has. */
bool line_writer_refuse(LineWriter *writer, const char *what);

/* NULL if the format has room for an integer, an object or an error; else what it is. */
const char *line_writer_misfit(const LineWriter *writer, Value value);

void line_writer_flush(LineWriter *writer);
void write_bytes(LineWriter *writer, const char *bytes, Tcl_Size size);
void write_ascii(LineWriter *writer, const char *ascii);

/* An integer, and then `ending`. */
void write_number(LineWriter *writer, int64_t integer, const char *ending);

static inline void write_integer(LineWriter *writer, int64_t integer)
{
    write_number(writer, integer, "\n");
}

/* Text with any newlines that it has, and no other. */
void write_lines(LineWriter *writer, Tcl_Obj *text);

/* Text as one line. */
void write_text(LineWriter *writer, Tcl_Obj *text);

/* Lines of code, and the "." that ends them. */
void write_code(LineWriter *writer, Tcl_Obj *source);

#endif
