/* Reads object definition files from the disk, however an editor has saved them. */
#ifndef MOO_PARSE_FILES_H
#define MOO_PARSE_FILES_H

#include "folder/parse.h"

/* A file's text. One that is not in UTF-8 or UTF-16 is read as cp1252, with a warning. */
Value def_read_text(DefSet *set, Tcl_Obj *path);

/* The paths of a folder's .moo files, as a sorted list. Hidden files and subfolders are left out.
 */
Value def_list_folder(DefSet *set, Tcl_Obj *folder);

/* Reads and parses a file, or each file of a folder. */
bool def_read_path(DefSet *set, Tcl_Obj *path);

#endif
