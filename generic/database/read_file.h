/* A database file as clean bytes: not compressed, with no byte-order mark, and with LF line ends.
 */
#ifndef MOO_READ_FILE_H
#define MOO_READ_FILE_H

#include "database/job.h"

typedef struct {
    char *bytes; /* followed by a NUL and holding none; the caller frees them, even on failure */
    size_t size, capacity;
    bool is_marked; /* a byte-order mark said that it is Unicode, and it is now UTF-8 */
} FileBytes;

bool read_file(DbJob *job, Tcl_Obj *path, FileBytes *input);

/* The name of the encoding to use when the host names none. A code page is a guess, and is warned
 * of. */
const char *guess_file_encoding(DbJob *job, const FileBytes *input);

#endif
