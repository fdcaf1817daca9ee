/*
 * What it takes to replace a file so that a crash leaves the old one or the new; unix/ and win/
 * each implement it. Paths are in the native file system. A false result leaves its cause in Tcl's
 * errno.
 */
#ifndef MOO_DURABLE_H
#define MOO_DURABLE_H

#include "value/base.h"

/* Gives a new file the permissions of the one that it will replace, and its owner if allowed. */
bool durable_inherit(Tcl_Channel channel, Tcl_Obj *old);

/* Waits until what has been flushed is on the disk. */
bool durable_sync(Tcl_Channel channel);

/* In one step. Both are in the same folder. */
bool durable_rename(Tcl_Obj *from, Tcl_Obj *to);

/* Waits until the folder that holds the file is on the disk. The path is absolute. */
bool durable_sync_folder(Tcl_Obj *file);

#endif
