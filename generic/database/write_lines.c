#include "database/write_lines.h"

#include "database/encoding.h"
#include "database/rescue.h"
#include "value/builder.h"
#include "value/packed_text.h"
#include "value/print.h"

Value line_writer_subject(const LineWriter *writer)
{
    enum {
        SHOWN_BYTES = 200
    };
    const DbSubject *const subject = &writer->subject;
    Tcl_Obj *const text = Tcl_ObjPrintf("%s%s", subject->lead, print_digits(subject->number).text);
    if (subject->mark != NULL) {
        Tcl_AppendToObj(text, subject->mark, -1);
        Tcl_AppendLimitedToObj(text, text_bytes(subject->name), -1, SHOWN_BYTES, NULL);
    }
    if (subject->is_anonymous) {
        Tcl_AppendToObj(text, " (an anonymous object)", -1);
    }
    return text_from_obj(text);
}

bool line_writer_fail(LineWriter *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const Value rest = job_format(format, arguments);
    va_end(arguments);
    const Value subject = line_writer_subject(writer);
    job_fail(writer->job, 0, "%s %s", text_bytes(subject.text), text_bytes(rest.text));
    value_release(subject);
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
    const char *const spelling = packed_text_peek(text);
    const Tcl_Size size = text->length;
    if (size > MOST_TEXT_BYTES) {
        line_writer_fail(writer,
                         "has a text of more than %d bytes, which could not be loaded again",
                         MOST_TEXT_BYTES);
        return;
    }
    if (bytes_have_nul(spelling, size)) {
        line_writer_fail(writer, "has a NUL character, which a database cannot hold");
        return;
    }
    if (bytes_are_ascii(spelling, size)) {
        write_bytes(writer, spelling, size);
        return;
    }
    Tcl_DString bytes;
    if (encoding_encode(encoding, spelling, size, &bytes)) {
        write_bytes(writer, Tcl_DStringValue(&bytes), Tcl_DStringLength(&bytes));
    } else {
        line_writer_fail(writer, "has the character U+%04X, which the encoding %s cannot hold",
                         encoding_misfit(encoding, spelling, size), Tcl_GetEncodingName(encoding));
    }
    Tcl_DStringFree(&bytes);
}

void write_text(LineWriter *writer, Tcl_Obj *text)
{
    const Value line = writer->job->is_rescue ? rescue_text(writer, text) : text_from_obj(text);
    if (strchr(packed_text_peek(line.text), '\n') != NULL) {
        line_writer_fail(writer, "has a newline, which a database cannot hold");
    }
    write_lines(writer, line.text);
    write_ascii(writer, "\n");
    value_release(line);
}

void write_code(LineWriter *writer, Tcl_Obj *source)
{
    const Value code = writer->job->is_rescue ? rescue_code(writer, source) : text_from_obj(source);
    const Tcl_Size size = text_size(code.text);
    if (code_has_dotted_line(code.text->bytes)) {
        line_writer_fail(writer,
                         "has a line that begins with \".\", which would end its code early");
    }
    write_lines(writer, code.text);
    write_ascii(writer, size == 0 || code.text->bytes[size - 1] == '\n' ? ".\n" : "\n.\n");
    value_release(code);
}
