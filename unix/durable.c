#include "database/durable.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int descriptor_of(Tcl_Channel channel)
{
    ClientData handle = NULL;
    return Tcl_GetChannelHandle(channel, TCL_WRITABLE, &handle) == TCL_OK ? (int)(intptr_t)handle
                                                                          : -1;
}

bool durable_inherit(Tcl_Channel channel, Tcl_Obj *old)
{
    const int descriptor = descriptor_of(channel);
    struct stat status;
    if (stat(Tcl_FSGetNativePath(old), &status) != 0) {
        return false;
    }
    mode_t mode = status.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
    if (fchown(descriptor, status.st_uid, status.st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, status.st_gid) != 0) {
        /* What the old group might do is not for ours, unless everyone might. */
        mode &= (mode_t)~S_IRWXG | (mode & S_IRWXO) << 3;
    }
    /* Some file systems have no permissions to set. */
    return fchmod(descriptor, mode) == 0 || errno == EPERM || errno == ENOTSUP;
}

static bool sync_descriptor(int descriptor)
{
#ifdef F_FULLFSYNC
    /* On macOS, fsync() stops at the drive's cache. */
    if (fcntl(descriptor, F_FULLFSYNC) == 0) {
        return true;
    }
#endif
    int result = 0;
    do {
        result = fsync(descriptor);
    } while (result != 0 && errno == EINTR);
    /* EINVAL: the file system has no such notion. */
    return result == 0 || errno == EINVAL;
}

bool durable_sync(Tcl_Channel channel)
{
    return sync_descriptor(descriptor_of(channel));
}

bool durable_rename(Tcl_Obj *from, Tcl_Obj *to)
{
    return rename(Tcl_FSGetNativePath(from), Tcl_FSGetNativePath(to)) == 0;
}

bool durable_sync_folder(Tcl_Obj *file)
{
    const char *const path = Tcl_FSGetNativePath(file);
    Tcl_DString folder;
    Tcl_DStringInit(&folder);
    Tcl_DStringAppend(&folder, path, (Tcl_Size)(strrchr(path, '/') + 1 - path));
    const int descriptor = open(Tcl_DStringValue(&folder), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    const bool is_synced = descriptor >= 0 && sync_descriptor(descriptor);
    const int cause = errno;
    if (descriptor >= 0) {
        close(descriptor);
    }
    Tcl_DStringFree(&folder);
    Tcl_SetErrno(cause);
    return is_synced;
}
