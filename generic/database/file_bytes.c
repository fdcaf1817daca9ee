#include "database/file_bytes.h"

/* Well below the size for which malloc() would map pages that nothing else could then use. */
enum {
    PIECE_BYTES = 1 << 15
};

bool byte_buffer_reserve(DbJob *job, ByteBuffer *buffer, size_t more)
{
    if (buffer->capacity - buffer->size > more) {
        return true;
    }
    const size_t capacity = buffer->size + buffer->size / 2 + more + 1;
    char *const bytes = capacity < buffer->size ? NULL : realloc(buffer->bytes, capacity);
    if (bytes == NULL) {
        job_fail(job, 0, "there is not enough memory to read it");
        return false;
    }
    buffer->bytes = bytes;
    buffer->capacity = capacity;
    return true;
}

bool byte_buffer_append(DbJob *job, ByteBuffer *buffer, const void *bytes, size_t size)
{
    if (!byte_buffer_reserve(job, buffer, size)) {
        return false;
    }
    memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
    buffer->bytes[buffer->size] = '\0';
    return true;
}

void byte_buffer_drop_front(ByteBuffer *buffer, size_t count)
{
    if (count > 0) {
        buffer->size -= count;
        memmove(buffer->bytes, buffer->bytes + count, buffer->size);
        buffer->bytes[buffer->size] = '\0';
    }
}

void file_bytes_free(FileBytes *input)
{
    while (file_bytes_has_more(input)) {
        free(input->pieces.items[input->taken++].bytes);
    }
    free(input->pieces.items);
}

/* The size of the piece that these bytes begin with, or 0 if more must come first. */
static size_t piece_size(const char *bytes, size_t size, bool is_last)
{
    const char *const newline =
        size > PIECE_BYTES ? memchr(bytes + PIECE_BYTES, '\n', size - PIECE_BYTES) : NULL;
    return newline != NULL ? (size_t)(newline + 1 - bytes) : is_last ? size : 0;
}

bool file_bytes_add(DbJob *job, FileBytes *input, ByteBuffer *text, bool is_last)
{
    size_t done = 0;
    size_t size = 0;
    while ((size = piece_size(text->bytes + done, text->size - done, is_last)) > 0) {
        ByteBuffer piece = {0};
        if (!byte_buffer_append(job, &piece, text->bytes + done, size)) {
            return false;
        }
        ARRAY_PUSH(input->pieces, piece);
        done += size;
    }
    input->size += (int64_t)done;
    byte_buffer_drop_front(text, done);
    return true;
}

bool file_bytes_take(DbJob *job, FileBytes *input, ByteBuffer *buffer)
{
    const ByteBuffer piece = input->pieces.items[input->taken++];
    const bool is_moved = byte_buffer_append(job, buffer, piece.bytes, piece.size);
    free(piece.bytes);
    return is_moved;
}
