#include "database/read_lines.h"

#include "database/encoding.h"
#include "value/scan.h"

enum {
    SHOWN_BYTES = 50,
    SAFE_DIGITS = 9 /* fit the integers of any format */
};

/* Adds the next piece of the file to the window, which loses what is before the mark. */
static void refill(LineReader *reader, int64_t offset)
{
    ByteBuffer *const window = &reader->window;
    byte_buffer_drop_front(window, (size_t)(reader->mark - reader->dropped));
    reader->dropped = reader->mark;
    if (file_bytes_has_more(reader->input)) {
        file_bytes_take(reader->job, reader->input, window);
    }
    reader->at = window->bytes + (offset - reader->dropped);
    reader->end = window->bytes + window->size;
}

void line_reader_init(LineReader *reader, DbJob *job, World *world, FileBytes *input)
{
    *reader = (LineReader){.job = job, .world = world, .input = input};
    reader->window = (ByteBuffer){.bytes = memory_new(1), .capacity = 1};
    meter_init_unlimited(&reader->meter, world->commons);
    text_pool_init(&reader->texts, input->size);
    refill(reader, 0);
}

void line_reader_free(LineReader *reader)
{
    text_pool_free(&reader->texts);
    free(reader->window.bytes);
}

void line_reader_enter(LineReader *reader, const char *subject, int64_t number, SpellingPlace place)
{
    reader->subject = subject;
    reader->subject_number = number;
    reader->place = place;
}

bool line_reader_fail(LineReader *reader, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const Value message = job_format(format, arguments);
    va_end(arguments);
    if (reader->subject == NULL) {
        job_fail(reader->job, reader->line, "%s", text_bytes(message.text));
    } else {
        job_fail(reader->job, reader->line, "in %s%" PRId64 ", %s", reader->subject,
                 reader->subject_number, text_bytes(message.text));
    }
    value_release(message);
    return false;
}

static bool fail_at_end(LineReader *reader, const char *what)
{
    return line_reader_fail(reader, "the file is cut short: it ends where %s should be", what);
}

bool line_reader_unexpected(LineReader *reader, const char *what, DbLine found)
{
    if (found.bytes + found.size == reader->end) {
        return fail_at_end(reader, what);
    }
    char shown[SHOWN_BYTES + 1] = "";
    for (Tcl_Size i = 0; i < found.size && i < SHOWN_BYTES; i++) {
        shown[i] = found.bytes[i] >= ' ' && found.bytes[i] <= '~' ? found.bytes[i] : '?';
    }
    return line_reader_fail(reader, "expected %s but found \"%s%s\"", what, shown,
                            found.size > SHOWN_BYTES ? "..." : "");
}

bool line_reader_check(LineReader *reader, bool succeeded)
{
    if (!succeeded) {
        const Value why = fault_explain(&reader->meter);
        line_reader_fail(reader, "%s", text_bytes(why.text));
        value_release(why);
        fault_clear(&reader->meter.fault);
    }
    return succeeded;
}

void line_reader_append(LineReader *reader, Value *list, TAKEN Value item)
{
    line_reader_check(reader, list_append(&reader->meter, list, item));
}

bool line_reader_advance(LineReader *reader)
{
    reader->mark = line_reader_offset(reader);
    /* The report that all is done waits until the world has been checked. */
    return reader->at == reader->end ? line_reader_is_ok(reader)
                                     : job_advance(reader->job, reader->mark, reader->input->size);
}

DbLine line_reader_peek(LineReader *reader)
{
    const char *const newline = memchr(reader->at, '\n', (size_t)(reader->end - reader->at));
    const ptrdiff_t size = (newline == NULL ? reader->end : newline) - reader->at;
    if (newline != NULL && newline + 1 == reader->end && file_bytes_has_more(reader->input)) {
        refill(reader, line_reader_offset(reader));
    }
    return (DbLine){reader->at, size > MOST_TEXT_BYTES ? MOST_TEXT_BYTES + 1 : (Tcl_Size)size};
}

void line_reader_unread_word(LineReader *reader, DbLine line)
{
    for (reader->at = line.bytes + line.size; reader->at[-1] != ' ';) {
        reader->at--;
    }
    reader->line--;
}

DbLine read_line(LineReader *reader, const char *what)
{
    if (!line_reader_is_ok(reader)) {
        return (DbLine){reader->end, 0};
    }
    const DbLine line = line_reader_peek(reader);
    const DbLine nothing = {reader->end, 0};
    reader->line++;
    if (line.size > MOST_TEXT_BYTES) {
        line_reader_fail(reader, "a line is longer than %d bytes", MOST_TEXT_BYTES);
        return nothing;
    }
    if (line.bytes + line.size < reader->end) {
        reader->at += line.size + 1;
        return line;
    }
    /* An editor may drop the last newline. But after a digit, more digits may have been lost. */
    if (line.size == 0) {
        fail_at_end(reader, what);
        return nothing;
    }
    if (scan_is_digit(line.bytes[line.size - 1])) {
        line_reader_fail(reader, "the file is cut short: no newline follows %s", what);
        return nothing;
    }
    reader->at = reader->end;
    return line;
}

/* Gives the end of the integer, or NULL. */
static const char *parse_integer(const char *at, int64_t *integer)
{
    const bool is_negative = *at == '-';
    const uint64_t most = (uint64_t)INT64_MAX + is_negative;
    uint64_t magnitude = 0;
    at += is_negative;
    if (!scan_is_digit(*at)) {
        return NULL;
    }
    for (; scan_is_digit(*at); at++) {
        const uint64_t digit = (uint64_t)(*at - '0');
        if (magnitude > (most - digit) / 10) {
            return NULL;
        }
        magnitude = magnitude * 10 + digit;
    }
    *integer = (int64_t)(is_negative ? 0 - magnitude : magnitude);
    return at;
}

bool line_matches(DbLine line, const char *pattern, int64_t *numbers)
{
    const char *at = line.bytes;
    for (; *pattern != '\0' && at != NULL; pattern++) {
        if (*pattern == '%') {
            at = parse_integer(at, numbers++);
        } else {
            at = *at == *pattern ? at + 1 : NULL;
        }
    }
    return at == line.bytes + line.size;
}

bool read_pattern(LineReader *reader, const char *what, const char *pattern, int64_t *numbers)
{
    const DbLine line = read_line(reader, what);
    return line_reader_is_ok(reader) &&
           (line_matches(line, pattern, numbers) || line_reader_unexpected(reader, what, line));
}

static NEVER_INLINE int64_t read_any_integer(LineReader *reader, const char *what)
{
    int64_t integer = 0;
    if (!read_pattern(reader, what, "%", &integer)) {
        return 0;
    }
    if (reader->world->format <= FORMAT_LAMBDA && integer != (int32_t)integer) {
        *line_reader_archive(reader, ARCHIVE_WIDE_INTEGERS) = value_int(1);
    }
    return integer;
}

/* Most lines of a database are short integers. */
int64_t read_integer(LineReader *reader, const char *what)
{
    const bool is_negative = *reader->at == '-';
    const char *const digits = reader->at + is_negative;
    const char *at = digits;
    int64_t magnitude = 0;
    for (; scan_is_digit(*at) && at - digits < SAFE_DIGITS; at++) {
        magnitude = magnitude * 10 + (*at - '0');
    }
    if (UNLIKELY(*at != '\n' || at == digits || at + 1 == reader->end ||
                 !line_reader_is_ok(reader))) {
        return read_any_integer(reader, what);
    }
    reader->at = at + 1;
    reader->line++;
    return is_negative ? -magnitude : magnitude;
}

int64_t read_integer_within(LineReader *reader, const char *what, int64_t least, int64_t most)
{
    const int64_t integer = read_integer(reader, what);
    if (integer < least || integer > most) {
        line_reader_fail(reader, "%s must be from %" PRId64 " to %" PRId64 ", not %" PRId64, what,
                         least, most, integer);
        return least;
    }
    return integer;
}

Tcl_Size read_count(LineReader *reader, const char *what, const char *pattern)
{
    int64_t count = 0;
    if (!read_pattern(reader, what, pattern, &count)) {
        return 0;
    }
    if (count < 0 || count > reader->meter.sizes.list) {
        line_reader_fail(reader, "%s cannot be %" PRId64, what, count);
    } else if (count > reader->input->size - line_reader_offset(reader)) {
        line_reader_fail(reader, "the file is cut short, or %s is not really %" PRId64, what,
                         count);
    }
    return line_reader_is_ok(reader) ? (Tcl_Size)count : 0;
}

/* `start` to `end` has just been read; moves the blame back to its first line that is wrong. */
static void fail_to_decode(LineReader *reader, const char *start, const char *end)
{
    for (const char *at = start; at < reader->at - 1; at++) {
        reader->line -= *at == '\n';
    }
    for (const char *at = start; at < end; reader->line++) {
        const Tcl_Size size = (Tcl_Size)strcspn(at, "\n");
        Tcl_DString text;
        const bool is_valid = encoding_decode(reader->job->encoding, at, size, &text);
        Tcl_DStringFree(&text);
        if (!is_valid) {
            break;
        }
        at += size + 1;
    }
    line_reader_fail(reader, "the text is not valid %s; name the file's encoding with -encoding",
                     Tcl_GetEncodingName(reader->job->encoding));
}

static Value new_text(TextPool *pool, const char *bytes, Tcl_Size size)
{
    return pool == NULL ? text_from_bytes(bytes, size) : text_pool_get(pool, bytes, size);
}

static Value decode(LineReader *reader, const char *start, const char *end, TextPool *pool)
{
    if (end - start > MOST_TEXT_BYTES) {
        line_reader_fail(reader, "a text is longer than %d bytes", MOST_TEXT_BYTES);
    }
    if (!line_reader_is_ok(reader) || start == end ||
        !line_reader_check(reader,
                           meter_charge(&reader->meter, sizeof(Tcl_Obj) + (size_t)(end - start)))) {
        return value_retain(reader->world->commons->empty_string);
    }
    const Tcl_Size size = (Tcl_Size)(end - start);
    if (bytes_are_ascii(start, size)) {
        return new_text(pool, start, size);
    }
    Tcl_DString decoded;
    if (!encoding_decode(reader->job->encoding, start, size, &decoded)) {
        fail_to_decode(reader, start, end);
    }
    const Value text = new_text(pool, Tcl_DStringValue(&decoded), Tcl_DStringLength(&decoded));
    Tcl_DStringFree(&decoded);
    return text;
}

static const char *place_of(const LineReader *reader, int64_t offset)
{
    return reader->window.bytes + (offset - reader->dropped);
}

Value line_reader_text_since(LineReader *reader, int64_t offset)
{
    return decode(reader, place_of(reader, offset), reader->at, NULL);
}

Value read_packed_text(LineReader *reader, const char *what)
{
    const DbLine line = read_line(reader, what);
    return decode(reader, line.bytes, line.bytes + line.size, &reader->texts);
}

Value read_text(LineReader *reader, const char *what)
{
    const Value text = read_packed_text(reader, what);
    (void)text_bytes(text.text);
    return text;
}

Value read_code(LineReader *reader)
{
    const int64_t start = line_reader_offset(reader);
    DbLine line;
    do {
        line = read_line(reader, "the rest of the code");
    } while (line_reader_is_ok(reader) && (line.size != 1 || line.bytes[0] != '.'));
    return decode(reader, place_of(reader, start), line.bytes, NULL);
}
