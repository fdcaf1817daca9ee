/* What a folder holds before an export over it. */
#ifndef MOO_FOLDER_OLD_FILES_H
#define MOO_FOLDER_OLD_FILES_H

#include "folder/parse_value.h"
#include "folder/schema.h"
#include "value/builder.h"

typedef struct {
    Value path;
    DefSet set; /* its own, so that its names can be given the values that they will have */
    const DefFile *parsed; /* NULL if it is not an object file */
    bool is_ours;          /* an export would have named and filled it so, and may remove it */
} OldFile;

typedef struct {
    Value value;
    const OldFile *file;
} OldConstant;

typedef struct {
    OldFile *files;
    Tcl_Size file_count;
    const OldFile *constants_file; /* may be NULL */
    Names names;
    ARRAY(OldConstant) constants; /* by their numbers in `names` */
    Names system_names;           /* the properties that #0 had */
} OldFolder;

/*
 * All zeroes is a folder that is not there. An object file with an error fails the job, since it
 * may hold somebody's work. The folder must be freed either way.
 */
bool old_folder_read(DbJob *job, OldFolder *old, const Commons *commons, Tcl_Obj *folder);
void old_folder_free(OldFolder *old);

/* The object that a block's number or name stood for, or NOTHING. */
ObjectId old_folder_object(const OldFolder *old, const DefFile *file, const DefBlock *block);

#endif
