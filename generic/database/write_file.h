/* A new file that takes an old one's place only when it is whole and on the disk. */
#ifndef MOO_WRITE_FILE_H
#define MOO_WRITE_FILE_H

#include "database/job.h"

/* Matches what is added to the name of a file while it is being written. */
#define TEMPORARY_PATTERN ".[0-9][0-9][0-9][0-9][0-9][0-9].tmp"

typedef struct {
    Tcl_Obj *target, *temporary; /* absolute, since a callback may change the working folder */
    Tcl_Channel channel;
    bool is_native; /* not in a virtual file system */
    bool replaces;  /* there is an old file */
} FileWriter;

/* Must be followed by write_file_end(), whether or not it succeeds. */
bool write_file_begin(DbJob *job, FileWriter *output, Tcl_Obj *path);

bool write_file_bytes(DbJob *job, const FileWriter *output, const char *bytes, Tcl_Size size);

/* Puts the new file in place or, if the job has failed, removes it. */
bool write_file_end(DbJob *job, FileWriter *output);

/* The same in two steps. Each may wait until its work is on the disk. */
void write_file_close(DbJob *job, FileWriter *output, bool syncs);
bool write_file_commit(DbJob *job, FileWriter *output, bool syncs);

/* A new string, which is no Tcl path; TYPE_NONE if no file could have this name. */
Value path_normalized(Tcl_Obj *path);

bool path_is_folder(Tcl_Obj *path);

#endif
