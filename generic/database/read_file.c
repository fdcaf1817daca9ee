#include "database/read_file.h"

#include "database/encoding.h"
#include "value/text.h"

enum {
    CHUNK_BYTES = 1 << 18,
    /* Real databases shrink about five times. A gzip bomb shrinks a thousand times. */
    MOST_EXPANSION = 100,
    FREE_EXPANSION_BYTES = 64 << 20
};

static bool reserve(DbJob *job, FileBytes *input, size_t more)
{
    if (input->capacity - input->size > more) {
        return true;
    }
    const size_t capacity = input->size + input->size / 2 + more + 1;
    char *const bytes = capacity < input->size ? NULL : realloc(input->bytes, capacity);
    if (bytes == NULL) {
        job_fail(job, 0, "there is not enough memory to read it");
        return false;
    }
    input->bytes = bytes;
    input->capacity = capacity;
    return true;
}

static bool append(DbJob *job, FileBytes *input, const void *bytes, Tcl_Size size)
{
    if (!reserve(job, input, (size_t)size)) {
        return false;
    }
    memcpy(input->bytes + input->size, bytes, (size_t)size);
    input->size += (size_t)size;
    return true;
}

static bool begins_with(const FileBytes *input, const char *mark)
{
    return input->size >= strlen(mark) && memcmp(input->bytes, mark, strlen(mark)) == 0;
}

static int64_t line_at(const FileBytes *input, size_t offset)
{
    int64_t line = 1;
    for (size_t i = 0; i < offset; i++) {
        line += input->bytes[i] == '\n';
    }
    return line;
}

static bool read_all_bytes(DbJob *job, Tcl_Obj *path, FileBytes *input)
{
    Tcl_SetErrno(0);
    Tcl_Channel channel = Tcl_FSOpenFileChannel(NULL, path, "r", 0);
    if (channel == NULL) {
        job_fail(job, 0, "%s",
                 Tcl_GetErrno() == 0 ? "no such file or directory" : Tcl_ErrnoMsg(Tcl_GetErrno()));
        return false;
    }
    Tcl_SetChannelOption(NULL, channel, "-translation", "binary");
    Tcl_SetChannelBufferSize(channel, CHUNK_BYTES);
    while (reserve(job, input, CHUNK_BYTES)) {
        const Tcl_Size count = Tcl_Read(channel, input->bytes + input->size, CHUNK_BYTES);
        if (count < 0) {
            job_fail(job, 0, "%s", Tcl_ErrnoMsg(Tcl_GetErrno()));
        }
        input->size += count < 0 ? 0 : (size_t)count;
        /* What begins like no database may be a film, or a device that never ends. */
        if (count <= 0 || input->bytes[0] == '\0' ||
            strchr("*\x1F\xEF\xFE\xFF", input->bytes[0]) == NULL) {
            break;
        }
    }
    Tcl_Close(NULL, channel);
    return !job->has_failed;
}

/* Moves all that the stream can give so far into `out`. */
static bool drain(DbJob *job, Tcl_ZlibStream stream, FileBytes *out, uint64_t most)
{
    Tcl_Size count = 0;
    do {
        Tcl_Obj *const chunk = Tcl_NewByteArrayObj(NULL, 0);
        Tcl_IncrRefCount(chunk);
        if (Tcl_ZlibStreamGet(stream, chunk, CHUNK_BYTES) != TCL_OK) {
            job_fail(job, line_at(out, out->size), "the gzip data is damaged");
        } else {
            const unsigned char *const bytes = Tcl_GetByteArrayFromObj(chunk, &count);
            append(job, out, bytes, count);
        }
        Tcl_DecrRefCount(chunk);
        if (out->size > most) {
            job_fail(job, 0, "it expands more than %d times; if that is right, gunzip it first",
                     MOST_EXPANSION);
        }
    } while (count > 0 && !job->has_failed && !Tcl_ZlibStreamEof(stream));
    return !job->has_failed;
}

static bool gunzip(DbJob *job, FileBytes *input)
{
    Tcl_ZlibStream stream = NULL;
    if (input->size > TCL_SIZE_MAX / 2 ||
        Tcl_ZlibStreamInit(NULL, TCL_ZLIB_STREAM_INFLATE, TCL_ZLIB_FORMAT_GZIP, 0, NULL, &stream) !=
            TCL_OK) {
        return job_fail(job, 0, "Tcl cannot expand it; gunzip it first");
    }
    FileBytes out = {0};
    Tcl_Obj *const packed =
        Tcl_NewByteArrayObj((const unsigned char *)input->bytes, (Tcl_Size)input->size);
    Tcl_IncrRefCount(packed);
    Tcl_ZlibStreamPut(stream, packed, TCL_ZLIB_FINALIZE);
    if (reserve(job, &out, 0) &&
        drain(job, stream, &out, FREE_EXPANSION_BYTES + (uint64_t)input->size * MOST_EXPANSION) &&
        !Tcl_ZlibStreamEof(stream)) {
        job_fail(job, line_at(&out, out.size), "the gzip data is cut short");
    }
    Tcl_ZlibStreamClose(stream);
    Tcl_DecrRefCount(packed);
    free(input->bytes);
    *input = out;
    return !job->has_failed;
}

static uint32_t unit_at(const FileBytes *input, size_t offset)
{
    const unsigned char *const bytes = (const unsigned char *)input->bytes;
    const size_t high = bytes[0] == 0xFF;
    return (uint32_t)bytes[offset + high] << 8 | bytes[offset + 1 - high];
}

static bool from_utf16(DbJob *job, FileBytes *input)
{
    FileBytes out = {.is_marked = true};
    if (!reserve(job, &out, input->size / 2 * 3)) {
        return false;
    }
    for (size_t i = 2; i + 1 < input->size; i += 2) {
        uint32_t code = unit_at(input, i);
        if (code >> 10 == 0x36 && i + 3 < input->size && unit_at(input, i + 2) >> 10 == 0x37) {
            i += 2;
            code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(input, i) & 0x3FF));
        }
        out.size += (size_t)encoding_put_utf8(code, out.bytes + out.size);
    }
    free(input->bytes);
    *input = out;
    return true;
}

/* The first line decides, since in a clean file a carriage return is part of a string. */
static void mend_line_ends(FileBytes *input)
{
    char *const bytes = input->bytes;
    const size_t first = strcspn(bytes, "\r\n");
    if (bytes[first] != '\r') {
        return;
    }
    const bool is_paired = bytes[first + 1] == '\n';
    size_t kept = 0;
    for (size_t i = 0; i < input->size; i++) {
        if (bytes[i] == '\r' && !is_paired) {
            bytes[kept++] = '\n';
        } else if (bytes[i] != '\r' || (bytes[i + 1] != '\n' && i + 1 < input->size)) {
            bytes[kept++] = bytes[i];
        }
    }
    input->size = kept;
    bytes[kept] = '\0';
}

bool read_file(DbJob *job, Tcl_Obj *path, FileBytes *input)
{
    *input = (FileBytes){0};
    if (!read_all_bytes(job, path, input) ||
        (begins_with(input, "\x1F\x8B") && !gunzip(job, input))) {
        return false;
    }
    if (begins_with(input, "\xEF\xBB\xBF")) {
        input->size -= 3;
        memmove(input->bytes, input->bytes + 3, input->size);
        input->is_marked = true;
    } else if ((begins_with(input, "\xFF\xFE") || begins_with(input, "\xFE\xFF")) &&
               !from_utf16(job, input)) {
        return false;
    }
    input->bytes[input->size] = '\0';
    mend_line_ends(input);
    const size_t clean = strlen(input->bytes);
    return clean == input->size ||
           job_fail(job, line_at(input, clean),
                    "there is a NUL byte, so the file is damaged or is not a database");
}

const char *guess_file_encoding(DbJob *job, const FileBytes *input)
{
    if (input->is_marked || bytes_are_ascii(input->bytes, (int64_t)input->size) ||
        encoding_is_utf8(input->bytes, input->size)) {
        return "utf-8";
    }
    const char *line = input->bytes;
    while (encoding_is_utf8(line, strcspn(line, "\n"))) {
        line += strcspn(line, "\n") + 1;
    }
    job_warn(job,
             "line %" PRId64 " is not UTF-8, so the database is read as cp1252; if that is wrong, "
             "name its encoding with -encoding",
             line_at(input, (size_t)(line - input->bytes)));
    return "cp1252";
}
