/* A database file as clean bytes: not compressed, with no byte-order mark, and with LF line ends.
 */
#ifndef MOO_DB_INPUT_H
#define MOO_DB_INPUT_H

#include "world/db_job.h"

typedef struct {
    char *bytes; /* followed by a NUL and holding none; the caller frees them, even on failure */
    size_t size, capacity;
    bool is_marked; /* a byte-order mark said that it is Unicode, and it is now UTF-8 */
} DbInput;

bool input_read(DbJob *job, Tcl_Obj *path, DbInput *input);

/* The name of the encoding to use when the host names none. A code page is a guess, and is warned
 * of. */
const char *input_guess_encoding(DbJob *job, const DbInput *input);

#endif
