/*
 * The text of a database, in small pieces that are freed as they are read. The world that is being
 * loaded takes over their memory, so the file adds neither to the peak nor to the pages touched.
 */
#ifndef MOO_FILE_BYTES_H
#define MOO_FILE_BYTES_H

#include "database/job.h"

/* All zeroes is an empty one, and free(bytes) ends it. */
typedef struct {
    char *bytes;
    size_t size, capacity;
} ByteBuffer;

/* These two leave room for a NUL, and the second puts one there. They fail if memory is short. */
bool byte_buffer_reserve(DbJob *job, ByteBuffer *buffer, size_t more);
bool byte_buffer_append(DbJob *job, ByteBuffer *buffer, const void *bytes, size_t size);

void byte_buffer_drop_front(ByteBuffer *buffer, size_t count);

/* All zeroes is an empty one. */
typedef struct {
    ARRAY(ByteBuffer) pieces; /* each but the last ends with a newline, and none is empty */
    Tcl_Size taken;
    int64_t size;
    bool is_marked; /* a byte-order mark said that it is Unicode, and it is now UTF-8 */
} FileBytes;

void file_bytes_free(FileBytes *input);

/* Moves lines from the front of `text` into new pieces; all of it, if it ends the file. */
bool file_bytes_add(DbJob *job, FileBytes *input, ByteBuffer *text, bool is_last);

static inline bool file_bytes_has_more(const FileBytes *input)
{
    return input->taken < input->pieces.count;
}

/* Moves the next piece, which must exist, to the end of a buffer. */
bool file_bytes_take(DbJob *job, FileBytes *input, ByteBuffer *buffer);

#endif
