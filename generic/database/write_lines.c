#include "database/write_lines.h"

#include "database/encoding.h"
#include "value/builder.h"

bool line_writer_fail(LineWriter *writer, const char *format, ...)
{
    const DbSubject *const subject = &writer->subject;
    va_list arguments;
    va_start(arguments, format);
    const Value rest = job_format(format, arguments);
    va_end(arguments);
    job_fail(writer->job, 0, "%s%" PRId64 "%s%.200s %s", subject->lead, subject->number,
             subject->mark == NULL ? "" : subject->mark,
             subject->mark == NULL ? "" : text_bytes(subject->name), text_bytes(rest.text));
    value_release(rest);
    return false;
}

bool line_writer_refuse(LineWriter *writer, const char *what)
{
    return line_writer_fail(writer, "has %s, which format 4 cannot hold; format 17 can", what);
}

const char *line_writer_misfit(const LineWriter *writer, Value value)
{
    if (writer->format == FORMAT_TOAST) {
        return NULL;
    }
    if (value.type == TYPE_ERR) {
        return value.integer > line_writer_archive(writer, ARCHIVE_LAST_ERROR).integer
                   ? error_name((ErrorCode)value.integer)
                   : NULL;
    }
    return value.integer != (int32_t)value.integer &&
                   line_writer_archive(writer, ARCHIVE_WIDE_INTEGERS).integer == 0
               ? "a number beyond 32 bits"
               : NULL;
}

static void send(LineWriter *writer, const char *bytes, Tcl_Size size)
{
    if (writer->output != NULL && line_writer_is_ok(writer)) {
        write_file_bytes(writer->job, writer->output, bytes, size);
    }
    writer->flushed += size;
}

void line_writer_flush(LineWriter *writer)
{
    send(writer, writer->bytes, writer->size);
    writer->size = 0;
}

void write_bytes(LineWriter *writer, const char *bytes, Tcl_Size size)
{
    if (size > WRITER_BYTES - writer->size) {
        line_writer_flush(writer);
    }
    if (size > WRITER_BYTES) {
        send(writer, bytes, size);
    } else {
        memcpy(writer->bytes + writer->size, bytes, (size_t)size);
        writer->size += size;
    }
}

void write_ascii(LineWriter *writer, const char *ascii)
{
    write_bytes(writer, ascii, (Tcl_Size)strlen(ascii));
}

void write_number(LineWriter *writer, int64_t integer, const char *ending)
{
    const char *const misfit = line_writer_misfit(writer, value_int(integer));
    if (misfit != NULL) {
        line_writer_refuse(writer, misfit);
    }
    char digits[INT_DIGITS];
    const Tcl_Size first = int_to_digits(integer, digits);
    write_bytes(writer, digits + first, INT_DIGITS - first);
    write_ascii(writer, ending);
}

void write_lines(LineWriter *writer, Tcl_Obj *text)
{
    Tcl_Encoding encoding = writer->job->encoding;
    const Tcl_Size size = text_size(text);
    if (size > MOST_TEXT_BYTES) {
        line_writer_fail(writer,
                         "has a text of more than %d bytes, which could not be loaded again",
                         MOST_TEXT_BYTES);
        return;
    }
    if (strlen(text->bytes) != (size_t)size || strstr(text->bytes, "\xC0\x80") != NULL) {
        line_writer_fail(writer, "has a NUL character, which a database cannot hold");
        return;
    }
    if (bytes_are_ascii(text->bytes, size)) {
        write_bytes(writer, text->bytes, size);
        return;
    }
    Tcl_DString bytes;
    if (encoding_encode(encoding, text->bytes, size, &bytes)) {
        write_bytes(writer, Tcl_DStringValue(&bytes), Tcl_DStringLength(&bytes));
    } else {
        line_writer_fail(writer, "has the character U+%04X, which the encoding %s cannot hold",
                         encoding_misfit(encoding, text->bytes, size),
                         Tcl_GetEncodingName(encoding));
    }
    Tcl_DStringFree(&bytes);
}

void write_text(LineWriter *writer, Tcl_Obj *text)
{
    if (strchr(text_bytes(text), '\n') != NULL) {
        line_writer_fail(writer, "has a newline, which a database cannot hold");
    }
    write_lines(writer, text);
    write_ascii(writer, "\n");
}

void write_code(LineWriter *writer, Tcl_Obj *source)
{
    const Tcl_Size size = text_size(source);
    /* The servers stop at any line that begins so. */
    if (source->bytes[0] == '.' || strstr(source->bytes, "\n.") != NULL) {
        line_writer_fail(writer,
                         "has a line that begins with \".\", which would end its code early");
    }
    write_lines(writer, source);
    write_ascii(writer, size == 0 || source->bytes[size - 1] == '\n' ? ".\n" : "\n.\n");
}
