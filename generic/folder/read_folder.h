/* Makes a world of a folder of object definition files. */
#ifndef MOO_FOLDER_READ_FOLDER_H
#define MOO_FOLDER_READ_FOLDER_H

#include "folder/parse.h"

/*
 * Fills an empty world, which after a failure is fit only to be freed. The reason is in the set,
 * unless it was the job's `progress` that stopped it. Gives the name of the encoding that the
 * folder states for a database, or an empty string; or VALUE_FAILED.
 */
Value read_folder(DbJob *job, DefSet *set, World *world, Tcl_Obj *folder);

/* As def_parse(), but it refuses a later version of the format. */
bool folder_parse(DefSet *set, Value path, Value text);

#endif
