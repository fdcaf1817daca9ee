#include "database/durable.h"

#include <errno.h>
#include <windows.h>

static bool succeeded(BOOL result)
{
    if (!result) {
        const DWORD cause = GetLastError();
        Tcl_SetErrno(cause == ERROR_DISK_FULL           ? ENOSPC
                     : cause == ERROR_ACCESS_DENIED     ? EACCES
                     : cause == ERROR_SHARING_VIOLATION ? EBUSY
                                                        : EIO);
    }
    return result != 0;
}

/* A new file takes its access list from its folder. */
bool durable_inherit(Tcl_Channel channel, Tcl_Obj *old)
{
    (void)channel, (void)old;
    return true;
}

bool durable_sync(Tcl_Channel channel)
{
    ClientData handle = INVALID_HANDLE_VALUE;
    Tcl_GetChannelHandle(channel, TCL_WRITABLE, &handle);
    return succeeded(FlushFileBuffers(handle));
}

bool durable_rename(Tcl_Obj *from, Tcl_Obj *to)
{
    return succeeded(MoveFileExW(Tcl_FSGetNativePath(from), Tcl_FSGetNativePath(to),
                                 MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH));
}

/* The rename has been written through already. */
bool durable_sync_folder(Tcl_Obj *file)
{
    (void)file;
    return true;
}
