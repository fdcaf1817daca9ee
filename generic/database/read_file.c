#include "database/read_file.h"

#include "database/encoding.h"
#include "value/text.h"

enum {
    CHUNK_BYTES = 1 << 18,
    /* Real databases shrink about five times. A gzip bomb shrinks a thousand times. */
    MOST_EXPANSION = 100,
    FREE_EXPANSION_BYTES = 64 << 20
};

static bool begins_with(const ByteBuffer *text, const char *mark)
{
    return text->size >= strlen(mark) && memcmp(text->bytes, mark, strlen(mark)) == 0;
}

static int64_t count_newlines(const char *bytes, size_t size)
{
    int64_t count = 0;
    for (size_t i = 0; i < size; i++) {
        count += bytes[i] == '\n';
    }
    return count;
}

static int64_t last_line(const ByteBuffer *text)
{
    return 1 + count_newlines(text->bytes, text->size);
}

/* Moves all that the stream can give so far into `out`. */
static bool drain(DbJob *job, Tcl_ZlibStream stream, ByteBuffer *out, uint64_t most)
{
    Tcl_Size count = 0;
    do {
        Tcl_Obj *const chunk = Tcl_NewByteArrayObj(NULL, 0);
        Tcl_IncrRefCount(chunk);
        if (Tcl_ZlibStreamGet(stream, chunk, CHUNK_BYTES) != TCL_OK) {
            job_fail(job, last_line(out), "the gzip data is damaged");
        } else {
            const unsigned char *const bytes = Tcl_GetByteArrayFromObj(chunk, &count);
            byte_buffer_append(job, out, bytes, (size_t)count);
        }
        Tcl_DecrRefCount(chunk);
        if (out->size > most) {
            job_fail(job, 0, "it expands more than %d times; if that is right, gunzip it first",
                     MOST_EXPANSION);
        }
    } while (count > 0 && !job->has_failed && !Tcl_ZlibStreamEof(stream));
    return !job->has_failed;
}

static bool gunzip(DbJob *job, ByteBuffer *text)
{
    Tcl_ZlibStream stream = NULL;
    if (text->size > TCL_SIZE_MAX / 2 ||
        Tcl_ZlibStreamInit(NULL, TCL_ZLIB_STREAM_INFLATE, TCL_ZLIB_FORMAT_GZIP, 0, NULL, &stream) !=
            TCL_OK) {
        return job_fail(job, 0, "Tcl cannot expand it; gunzip it first");
    }
    ByteBuffer out = {0};
    Tcl_Obj *const packed =
        Tcl_NewByteArrayObj((const unsigned char *)text->bytes, (Tcl_Size)text->size);
    Tcl_IncrRefCount(packed);
    Tcl_ZlibStreamPut(stream, packed, TCL_ZLIB_FINALIZE);
    if (byte_buffer_reserve(job, &out, 0) &&
        drain(job, stream, &out, FREE_EXPANSION_BYTES + (uint64_t)text->size * MOST_EXPANSION) &&
        !Tcl_ZlibStreamEof(stream)) {
        job_fail(job, last_line(&out), "the gzip data is cut short");
    }
    Tcl_ZlibStreamClose(stream);
    Tcl_DecrRefCount(packed);
    free(text->bytes);
    *text = out;
    return !job->has_failed;
}

static uint32_t unit_at(const ByteBuffer *text, size_t offset)
{
    const unsigned char *const bytes = (const unsigned char *)text->bytes;
    const size_t high = bytes[0] == 0xFF;
    return (uint32_t)bytes[offset + high] << 8 | bytes[offset + 1 - high];
}

static bool from_utf16(DbJob *job, ByteBuffer *text)
{
    ByteBuffer out = {0};
    if (!byte_buffer_reserve(job, &out, text->size / 2 * 3)) {
        return false;
    }
    for (size_t i = 2; i + 1 < text->size; i += 2) {
        uint32_t code = unit_at(text, i);
        if (code >> 10 == 0x36 && i + 3 < text->size && unit_at(text, i + 2) >> 10 == 0x37) {
            i += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(text, i) & 0x3FF));
        }
        out.size += (size_t)encoding_put_utf8(code, out.bytes + out.size);
    }
    free(text->bytes);
    *text = out;
    return true;
}

/* The first line decides, since in a clean file a carriage return is part of a string. */
static void mend_line_ends(ByteBuffer *text)
{
    char *const bytes = text->bytes;
    const size_t first = strcspn(bytes, "\r\n");
    if (bytes[first] != '\r') {
        return;
    }
    const bool is_paired = bytes[first + 1] == '\n';
    size_t kept = 0;
    for (size_t i = 0; i < text->size; i++) {
        if (bytes[i] == '\r' && !is_paired) {
            bytes[kept++] = '\n';
        } else if (bytes[i] != '\r' || (bytes[i + 1] != '\n' && i + 1 < text->size)) {
            bytes[kept++] = bytes[i];
        }
    }
    text->size = kept;
    bytes[kept] = '\0';
}

static bool clean(DbJob *job, ByteBuffer *text, bool *is_marked)
{
    if (begins_with(text, "\x1F\x8B") && !gunzip(job, text)) {
        return false;
    }
    if (begins_with(text, "\xEF\xBB\xBF")) {
        *is_marked = true;
        byte_buffer_drop_front(text, 3);
    } else if (begins_with(text, "\xFF\xFE") || begins_with(text, "\xFE\xFF")) {
        *is_marked = true;
        if (!from_utf16(job, text)) {
            return false;
        }
    }
    text->bytes[text->size] = '\0';
    mend_line_ends(text);
    return true;
}

/* Gives how many bytes it added: 0 at the end, or on failure. */
static size_t read_chunk(DbJob *job, Tcl_Channel channel, ByteBuffer *text)
{
    if (!byte_buffer_reserve(job, text, CHUNK_BYTES)) {
        return 0;
    }
    const Tcl_Size count = Tcl_Read(channel, text->bytes + text->size, CHUNK_BYTES);
    if (count < 0) {
        job_fail(job, 0, "%s", Tcl_ErrnoMsg(Tcl_GetErrno()));
        return 0;
    }
    text->size += (size_t)count;
    text->bytes[text->size] = '\0';
    return (size_t)count;
}

/* Leaves in `text` what has not gone into `input`. A file that is clean already is never whole. */
static void read_channel(DbJob *job, Tcl_Channel channel, ByteBuffer *text, FileBytes *input)
{
    size_t count = read_chunk(job, channel, text);
    /* What begins like no database may be a film, or a device that never ends. */
    if (count == 0 || text->bytes[0] == '\0' ||
        strchr("*\x1F\xEF\xFE\xFF", text->bytes[0]) == NULL) {
        return;
    }
    const bool is_clean =
        text->bytes[0] == '*' && text->bytes[strcspn(text->bytes, "\r\n")] == '\n';
    while (!job->has_failed && (count = read_chunk(job, channel, text)) > 0) {
        if (is_clean && memchr(text->bytes + text->size - count, '\n', count) != NULL) {
            file_bytes_add(job, input, text, false);
        }
    }
}

/* The number of the line at a place in a piece. */
static int64_t line_at(const FileBytes *input, const ByteBuffer *piece, const char *place)
{
    int64_t line = 1 + count_newlines(piece->bytes, (size_t)(place - piece->bytes));
    for (const ByteBuffer *before = input->pieces.items; before < piece; before++) {
        line += count_newlines(before->bytes, before->size);
    }
    return line;
}

static bool has_no_nul(DbJob *job, const FileBytes *input)
{
    for (Tcl_Size i = 0; i < input->pieces.count; i++) {
        const ByteBuffer *const piece = &input->pieces.items[i];
        const char *const nul = memchr(piece->bytes, '\0', piece->size);
        if (nul != NULL) {
            return job_fail(job, line_at(input, piece, nul),
                            "there is a NUL byte, so the file is damaged or is not a database");
        }
    }
    return true;
}

bool read_file(DbJob *job, Tcl_Obj *path, FileBytes *input)
{
    *input = (FileBytes){0};
    Tcl_SetErrno(0);
    Tcl_Channel channel = Tcl_FSOpenFileChannel(NULL, path, "r", 0);
    if (channel == NULL) {
        return job_fail(job, 0, "%s",
                        Tcl_GetErrno() == 0 ? "no such file or directory"
                                            : Tcl_ErrnoMsg(Tcl_GetErrno()));
    }
    Tcl_SetChannelOption(NULL, channel, "-translation", "binary");
    Tcl_SetChannelBufferSize(channel, CHUNK_BYTES);
    ByteBuffer text = {0};
    read_channel(job, channel, &text, input);
    Tcl_Close(NULL, channel);
    const bool is_read = !job->has_failed && text.bytes != NULL &&
                         (input->size > 0 || clean(job, &text, &input->is_marked)) &&
                         file_bytes_add(job, input, &text, true);
    free(text.bytes);
    return is_read && has_no_nul(job, input);
}

const char *guess_file_encoding(DbJob *job, const FileBytes *input)
{
    for (Tcl_Size i = 0; i < input->pieces.count && !input->is_marked; i++) {
        const ByteBuffer *const piece = &input->pieces.items[i];
        if (bytes_are_ascii(piece->bytes, (int64_t)piece->size) ||
            encoding_is_utf8(piece->bytes, piece->size)) {
            continue;
        }
        const char *line = piece->bytes;
        while (encoding_is_utf8(line, strcspn(line, "\n"))) {
            line += strcspn(line, "\n") + 1;
        }
        job_warn(job,
                 "line %" PRId64
                 " is not UTF-8, so the database is read as cp1252; if that is wrong, "
                 "name its encoding with -encoding",
                 line_at(input, piece, line));
        return "cp1252";
    }
    return "utf-8";
}
