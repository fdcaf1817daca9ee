/* Writes a world as a folder of object definition files. */
#ifndef MOO_FOLDER_WRITE_FOLDER_H
#define MOO_FOLDER_WRITE_FOLDER_H

#include "database/write_objects.h"

/*
 * Exports the world as it is now, whatever the job's `progress` does to it meanwhile. The job's
 * encoding must be UTF-8; `encoding` names the world's own. No file is replaced
 * until all have been written.
 */
bool write_folder(DbJob *job, const World *world, const SaveRequest *request, Tcl_Obj *encoding);

#endif
