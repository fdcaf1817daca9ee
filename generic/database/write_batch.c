#include "database/write_batch.h"

#include "database/encoding.h"
#include "value/text.h"

bool file_batch_begin(FileBatch *batch, DbJob *job, Tcl_Obj *folder)
{
    *batch = (FileBatch){.job = job};
    const Value normal = job->has_failed ? VALUE_NONE : path_normalized(folder);
    if (normal.type == TYPE_NONE) {
        return job_fail(job, 0, "that is not a folder's name");
    }
    batch->folder = normal.text;
    if (path_is_folder(batch->folder)) {
        return true;
    }
    if (Tcl_FSAccess(batch->folder, 0) == 0) {
        return job_fail(job, 0, "it is not a folder");
    }
    batch->is_folder_new = Tcl_FSCreateDirectory(batch->folder) == TCL_OK;
    return batch->is_folder_new ||
           job_fail(job, 0, "the folder cannot be made: %s", Tcl_ErrnoMsg(Tcl_GetErrno()));
}

static FileChange *add_change(FileBatch *batch, const char *name, bool is_removal)
{
    const Value path = text_from_obj(Tcl_ObjPrintf("%s/%s", text_bytes(batch->folder), name));
    ARRAY_PUSH(batch->changes, ((FileChange){.path = path, .is_removal = is_removal}));
    return &batch->changes.items[batch->changes.count - 1];
}

/* The job's problem, if it has one, is about this file. */
static void blame(const FileBatch *batch, const FileChange *change)
{
    Value *const problem = &batch->job->problem;
    if (problem->type == TYPE_STR) {
        const char *const name = text_bytes(change->path.text) + text_size(batch->folder) + 1;
        value_store(problem,
                    text_from_obj(Tcl_ObjPrintf("%s: %s", name, text_bytes(problem->text))));
    }
}

void file_batch_write(FileBatch *batch, const char *name, Tcl_Obj *text)
{
    DbJob *const job = batch->job;
    if (job->has_failed) {
        return;
    }
    FileChange *const change = add_change(batch, name, false);
    Tcl_DString bytes;
    if (!encoding_encode(job->encoding, text_bytes(text), text_size(text), &bytes)) {
        job_fail(job, 0, "it has a character that the encoding lacks");
    } else if (write_file_begin(job, &change->output, change->path.text)) {
        write_file_bytes(job, &change->output, Tcl_DStringValue(&bytes), Tcl_DStringLength(&bytes));
    }
    Tcl_DStringFree(&bytes);
    /* Waiting for the disk costs more than all the rest, and a new file puts nothing at risk. */
    write_file_close(job, &change->output, change->output.replaces);
    blame(batch, change);
}

void file_batch_remove(FileBatch *batch, const char *name)
{
    if (!batch->job->has_failed) {
        add_change(batch, name, true);
    }
}

void file_batch_sweep(FileBatch *batch, const char *pattern)
{
    const Value glob = text_from_obj(Tcl_ObjPrintf("%s" TEMPORARY_PATTERN, pattern));
    Tcl_Obj *const found = Tcl_NewObj();
    Tcl_IncrRefCount(found);
    Tcl_GlobTypeData files = {.type = TCL_GLOB_TYPE_FILE};
    Tcl_Obj **paths = NULL;
    Tcl_Size count = 0;
    Tcl_FSMatchInDirectory(NULL, found, batch->folder, text_bytes(glob.text), &files);
    Tcl_ListObjGetElements(NULL, found, &count, &paths);
    for (Tcl_Size i = 0; i < count; i++) {
        Tcl_FSDeleteFile(paths[i]);
    }
    Tcl_DecrRefCount(found);
    value_release(glob);
}

static void make_change(const FileBatch *batch, FileChange *change)
{
    DbJob *const job = batch->job;
    const bool had_failed = job->has_failed;
    if (!change->is_removal) {
        write_file_commit(job, &change->output, false);
    } else if (!had_failed && Tcl_FSDeleteFile(change->path.text) != TCL_OK) {
        job_fail(job, 0, "it cannot be removed: %s", Tcl_ErrnoMsg(Tcl_GetErrno()));
    }
    if (!had_failed) {
        blame(batch, change);
    }
}

bool file_batch_end(FileBatch *batch)
{
    for (Tcl_Size i = 0; i < batch->changes.count; i++) {
        make_change(batch, &batch->changes.items[i]);
        value_release(batch->changes.items[i].path);
    }
    free(batch->changes.items);
    if (batch->job->has_failed && batch->is_folder_new) {
        Tcl_Obj *unremoved = NULL;
        if (Tcl_FSRemoveDirectory(batch->folder, 0, &unremoved) != TCL_OK && unremoved != NULL) {
            Tcl_DecrRefCount(unremoved);
        }
    }
    if (batch->folder != NULL) {
        Tcl_DecrRefCount(batch->folder);
    }
    return !batch->job->has_failed;
}
