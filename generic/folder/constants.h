/* The names by which an export knows objects, and the file that defines them. */
#ifndef MOO_FOLDER_CONSTANTS_H
#define MOO_FOLDER_CONSTANTS_H

#include "folder/old_files.h"

typedef struct {
    Names names;
    ValueArray values;   /* by their numbers in `names` */
    Tcl_Size kept;       /* so many of the first are defined by the old files already */
    Tcl_Size *of_object; /* by its number: the number of its name, plus one */
    Tcl_Size object_count;
} Constants;

/* An object gets its `$name`, or else the name that somebody has defined for it in the folder. */
void constants_init(Constants *constants, World *world, const OldFolder *old);
void constants_free(Constants *constants);

/* NULL if it has none. */
const char *constants_name_of(const Constants *constants, ObjectId id);

/* The old file less the defines that no longer hold, and with the new ones at its end. */
void constants_write(Builder *out, const Constants *constants, const OldFolder *old);

#endif
