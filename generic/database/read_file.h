/* A database file as clean bytes: not compressed, with LF line ends, and no byte-order mark or NUL.
 */
#ifndef MOO_READ_FILE_H
#define MOO_READ_FILE_H

#include "database/file_bytes.h"

/* The caller frees `input`, even on failure. */
bool read_file(DbJob *job, Tcl_Obj *path, FileBytes *input);

/* The encoding to use when the host names none. A code page is a guess, and is warned of. */
const char *guess_file_encoding(DbJob *job, const FileBytes *input);

#endif
