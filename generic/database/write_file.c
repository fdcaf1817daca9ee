#include "database/write_file.h"

#include "database/durable.h"
#include "value/text.h"

#include <errno.h>
#include <sys/stat.h>

enum {
    MOST_LINKS = 40,
    MOST_ATTEMPTS = 100,
    BUFFER_BYTES = 1 << 16
};

static bool fail_with_errno(DbJob *job, const char *doing)
{
    return job_fail(job, 0, "%s: %s", doing, Tcl_ErrnoMsg(Tcl_GetErrno()));
}

static void set_path(Tcl_Obj **path, Tcl_Obj *value)
{
    Tcl_Obj *const old = *path;
    *path = value;
    if (value != NULL) {
        Tcl_IncrRefCount(value);
    }
    if (old != NULL) {
        Tcl_DecrRefCount(old);
    }
}

static bool set_target(DbJob *job, FileWriter *output, Tcl_Obj *path)
{
    const Value normal = path_normalized(path);
    if (normal.type == TYPE_NONE) {
        job_fail(job, 0, "that is not a file's name");
        return false;
    }
    set_path(&output->target, normal.text);
    value_release(normal);
    return true;
}

/* Renaming onto a symbolic link would replace the link, and leave the real file as it was. */
static bool find_target(DbJob *job, FileWriter *output, Tcl_Obj *path)
{
    bool is_found = set_target(job, output, path);
    for (int links = 0; is_found; links++) {
        Tcl_Obj *link = Tcl_FSLink(output->target, NULL, 0);
        if (link == NULL) {
            break;
        }
        Tcl_Size count = 0;
        Tcl_Obj *const parts = Tcl_FSSplitPath(output->target, &count);
        Tcl_IncrRefCount(parts);
        /* A leading tilde in a link is no home folder. */
        Tcl_Obj *step =
            Tcl_ObjPrintf("%s%s", text_bytes(link)[0] == '~' ? "./" : "", text_bytes(link));
        Tcl_ListObjReplace(NULL, parts, count - 1, 1, 1, &step);
        Tcl_Obj *const next = Tcl_FSJoinPath(parts, count);
        Tcl_IncrRefCount(next);
        is_found = links < MOST_LINKS ? set_target(job, output, next)
                                      : job_fail(job, 0, "its symbolic links make a loop");
        Tcl_DecrRefCount(next);
        Tcl_DecrRefCount(parts);
        Tcl_DecrRefCount(link);
    }
    return is_found;
}

/* A rename would go through where writing would not. */
static bool may_replace(DbJob *job, Tcl_Obj *target, bool *exists)
{
    enum {
        WRITE_ACCESS = 2
    };
    Tcl_StatBuf *const status = Tcl_AllocStatBuf();
    *exists = Tcl_FSStat(target, status) == 0;
    if (*exists && (Tcl_GetModeFromStat(status) & S_IFMT) != S_IFREG) {
        job_fail(job, 0, "it is not an ordinary file");
    } else if (*exists && Tcl_FSAccess(target, WRITE_ACCESS) != 0) {
        fail_with_errno(job, "it may not be replaced");
    }
    ckfree(status);
    return !job->has_failed;
}

static bool create_temporary(DbJob *job, FileWriter *output, int permissions)
{
    Tcl_Time now;
    Tcl_GetTime(&now);
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        set_path(&output->temporary,
                 Tcl_ObjPrintf("%s.%06ld.tmp", text_bytes(output->target), now.usec + attempt));
        output->channel =
            Tcl_FSOpenFileChannel(NULL, output->temporary, "WRONLY CREAT EXCL", permissions);
        if (output->channel != NULL) {
            return true;
        }
        if (Tcl_GetErrno() != EEXIST) {
            break;
        }
    }
    fail_with_errno(job, "no file can be made in its folder");
    set_path(&output->temporary, NULL);
    return false;
}

bool write_file_begin(DbJob *job, FileWriter *output, Tcl_Obj *path)
{
    bool exists = false;
    *output = (FileWriter){0};
    /* A database holds passwords, so the new file is private until it has the old one's mode. */
    if (!find_target(job, output, path) || !may_replace(job, output->target, &exists) ||
        !create_temporary(job, output, exists ? 0600 : 0666)) {
        return false;
    }
    output->replaces = exists;
    const Tcl_Filesystem *const system = Tcl_FSGetFileSystemForPath(output->target);
    output->is_native = system != NULL && strcmp(system->typeName, "native") == 0;
    Tcl_SetChannelOption(NULL, output->channel, "-translation", "binary");
    Tcl_SetChannelBufferSize(output->channel, BUFFER_BYTES);
    return !exists || !output->is_native || durable_inherit(output->channel, output->target) ||
           fail_with_errno(job, "its permissions cannot be kept");
}

bool write_file_bytes(DbJob *job, const FileWriter *output, const char *bytes, Tcl_Size size)
{
    return Tcl_Write(output->channel, bytes, size) == size ||
           fail_with_errno(job, "writing failed");
}

static bool copy_over(Tcl_Obj *source, Tcl_Obj *target)
{
    Tcl_Channel from = Tcl_FSOpenFileChannel(NULL, source, "r", 0);
    if (from == NULL) {
        return false;
    }
    Tcl_Channel to = Tcl_FSOpenFileChannel(NULL, target, "w", 0666);
    char *const bytes = memory_new(BUFFER_BYTES);
    Tcl_Size count = -1;
    if (to != NULL) {
        Tcl_SetChannelOption(NULL, from, "-translation", "binary");
        Tcl_SetChannelOption(NULL, to, "-translation", "binary");
        do {
            count = Tcl_Read(from, bytes, BUFFER_BYTES);
        } while (count > 0 && Tcl_Write(to, bytes, count) == count);
    }
    free(bytes);
    Tcl_Close(NULL, from);
    return to != NULL && Tcl_Close(NULL, to) == TCL_OK && count == 0;
}

/* Most virtual file systems cannot rename. There the whole new file stays until it has been copied.
 */
static void put_in_virtual_place(DbJob *job, const FileWriter *output)
{
    if (Tcl_FSRenameFile(output->temporary, output->target) == TCL_OK) {
        return;
    }
    if (copy_over(output->temporary, output->target)) {
        Tcl_FSDeleteFile(output->temporary);
    } else {
        job_fail(job, 0,
                 "it cannot be overwritten, and may be damaged; the new version is in \"%s\"",
                 text_bytes(output->temporary));
    }
}

static void put_in_place(DbJob *job, const FileWriter *output, bool syncs)
{
    if (!durable_rename(output->temporary, output->target)) {
        fail_with_errno(job, "the new file cannot take its place");
        Tcl_FSDeleteFile(output->temporary);
    } else if (syncs && !durable_sync_folder(output->target)) {
        job_warn(job,
                 "the file is saved, but a power cut could yet undo that, since its "
                 "folder cannot be synced: %s",
                 Tcl_ErrnoMsg(Tcl_GetErrno()));
    }
}

void write_file_close(DbJob *job, FileWriter *output, bool syncs)
{
    if (output->channel == NULL) {
        return;
    }
    if (!job->has_failed && (Tcl_Flush(output->channel) != TCL_OK ||
                             (syncs && output->is_native && !durable_sync(output->channel)))) {
        fail_with_errno(job, "writing failed");
    }
    if (Tcl_Close(NULL, output->channel) != TCL_OK) {
        fail_with_errno(job, "writing failed");
    }
    output->channel = NULL;
}

bool write_file_commit(DbJob *job, FileWriter *output, bool syncs)
{
    if (output->temporary != NULL) {
        if (job->has_failed) {
            Tcl_FSDeleteFile(output->temporary);
        } else if (output->is_native) {
            put_in_place(job, output, syncs);
        } else {
            put_in_virtual_place(job, output);
        }
    }
    set_path(&output->temporary, NULL);
    set_path(&output->target, NULL);
    return !job->has_failed;
}

bool write_file_end(DbJob *job, FileWriter *output)
{
    write_file_close(job, output, true);
    return write_file_commit(job, output, true);
}

Value path_normalized(Tcl_Obj *path)
{
    Tcl_Obj *const normal = Tcl_FSGetNormalizedPath(NULL, path);
    return normal == NULL || text_size(normal) == 0 ||
                   strstr(Tcl_GetString(path), "\xC0\x80") != NULL
               ? VALUE_NONE
               : text_from_bytes(text_bytes(normal), text_size(normal));
}

bool path_is_folder(Tcl_Obj *path)
{
    Tcl_StatBuf *const status = Tcl_AllocStatBuf();
    const bool is_folder =
        Tcl_FSStat(path, status) == 0 && (Tcl_GetModeFromStat(status) & S_IFMT) == S_IFDIR;
    ckfree(status);
    return is_folder;
}
