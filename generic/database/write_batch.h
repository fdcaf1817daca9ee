/* Changes to the files of one folder, of which none is made until all the new files are whole. */
#ifndef MOO_WRITE_BATCH_H
#define MOO_WRITE_BATCH_H

#include "database/write_file.h"

typedef struct {
    Value path;
    bool is_removal;
    FileWriter output;
} FileChange;

typedef struct {
    DbJob *job;
    Tcl_Obj *folder; /* absolute, since a callback may change the working folder */
    bool is_folder_new;
    ARRAY(FileChange) changes;
} FileBatch;

/* Makes the folder if need be. Must be followed by file_batch_end(), whether or not it succeeds. */
bool file_batch_begin(FileBatch *batch, DbJob *job, Tcl_Obj *folder);

/* In the job's encoding. These two do nothing once the job has failed. */
void file_batch_write(FileBatch *batch, const char *name, Tcl_Obj *text);
void file_batch_remove(FileBatch *batch, const char *name);

/* Removes the new files, for names that match the pattern, that a killed process has left. */
void file_batch_sweep(FileBatch *batch, const char *pattern);

/* Makes the changes in their order or, if the job has failed, none. */
bool file_batch_end(FileBatch *batch);

#endif
