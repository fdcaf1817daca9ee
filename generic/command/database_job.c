/* `-load` and `save`. */
#include "command/database_job.h"

#include "command/world.h"
#include "database/archive.h"
#include "database/encoding.h"
#include "database/read_objects.h"

static bool report_progress(void *data, int64_t done, int64_t total)
{
    Machine *const machine = data;
    Tcl_Interp *const interp = machine->runtime->interp;
    if (machine->settings.progress == NULL) {
        return true;
    }
    Tcl_Obj *const words[] = {Tcl_NewWideIntObj(done), Tcl_NewWideIntObj(total)};
    const int status = machine_call_back(machine, machine->settings.progress, 2, words);
    if (status == TCL_ERROR) {
        Tcl_AddErrorInfo(interp, "\n    (\"-progress\" command)");
    } else if (status != TCL_OK) {
        Tcl_ResetResult(interp);
        Tcl_SetObjResult(interp, Tcl_NewStringObj("stopped by the -progress command", -1));
        Tcl_SetErrorCode(interp, "MOO", "DATABASE", (char *)NULL);
    }
    return status == TCL_OK;
}

static void begin_job(Machine *machine, DbJob *job)
{
    Tcl_Preserve(machine->runtime->interp);
    job_init(job);
    job->progress = report_progress;
    job->data = machine;
    if (Tcl_IsSafe(machine->runtime->interp)) {
        job_fail(job, 0, "a safe interpreter may not use files");
    }
}

static bool open_encoding(Machine *machine, DbJob *job, const char *name)
{
    job->encoding = encoding_open(machine->runtime->interp, name);
    job->has_failed = job->encoding == NULL;
    return !job->has_failed;
}

static void leave_problem(Tcl_Interp *interp, const DbJob *job, Tcl_Obj *path, bool is_load)
{
    Tcl_Obj *const message =
        Tcl_ObjPrintf("cannot %s \"%s\": ", is_load ? "load" : "save", text_bytes(path));
    Tcl_Obj *const words[] = {Tcl_NewStringObj("MOO", -1), Tcl_NewStringObj("DATABASE", -1)};
    Tcl_Obj *const code = Tcl_NewListObj(2, words);
    if (is_load) {
        Tcl_Obj *const line = Tcl_NewWideIntObj(job->line);
        Tcl_ListObjAppendElement(NULL, code, line);
        if (job->line > 0) {
            Tcl_AppendStringsToObj(message, "line ", text_bytes(line), ": ", (char *)NULL);
        }
    }
    Tcl_AppendObjToObj(message, job->problem.text);
    Tcl_ResetResult(interp);
    Tcl_SetObjResult(interp, message);
    Tcl_SetObjErrorCode(interp, code);
}

/* A job that failed with no problem of its own has left its error in the interpreter. */
static int end_job(Machine *machine, DbJob *job, Tcl_Obj *path, bool is_load)
{
    Tcl_Interp *const interp = machine->runtime->interp;
    const int status = job->has_failed ? TCL_ERROR : TCL_OK;
    if (job->problem.type == TYPE_STR) {
        leave_problem(interp, job, path, is_load);
    }
    for (Tcl_Size i = 0; i < job->warnings.count && status == TCL_OK; i++) {
        machine_log(machine, value_retain(job->warnings.items[i]));
    }
    job_free(job);
    Tcl_Release(interp);
    return status;
}

int database_load(Machine *machine)
{
    Settings *const settings = &machine->settings;
    DbJob job;
    FileBytes input = {0};
    begin_job(machine, &job);
    if (!job.has_failed && read_file(&job, settings->file, &input)) {
        if (settings->encoding == NULL) {
            machine_set_word(&settings->encoding,
                             Tcl_NewStringObj(guess_file_encoding(&job, &input), -1));
        }
        if (open_encoding(machine, &job, text_bytes(settings->encoding))) {
            read_world(&job, machine->world, &input);
        }
    }
    free(input.bytes);
    return end_job(machine, &job, settings->file, true);
}

int database_save(Machine *machine, const SaveRequest *request)
{
    Tcl_Obj *const encoding = machine->settings.encoding;
    DbJob job;
    begin_job(machine, &job);
    if (!job.has_failed &&
        open_encoding(machine, &job, encoding == NULL ? "utf-8" : text_bytes(encoding))) {
        const Value unsaved = write_world(&job, machine->world, request);
        if (!value_failed(unsaved)) {
            Tcl_Obj *const ids = Tcl_NewObj();
            for (Tcl_Size i = 0; i < unsaved.list->length; i++) {
                Tcl_ListObjAppendElement(NULL, ids,
                                         Tcl_NewWideIntObj(unsaved.list->items[i].integer));
            }
            Tcl_SetObjResult(machine->runtime->interp, ids);
            value_release(unsaved);
        }
    }
    return end_job(machine, &job, request->path, false);
}

int save_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    static const char *const options[] = {"-format", NULL};
    static const char *const formats[] = {"4", "17", NULL};
    Tcl_Interp *const interp = machine->runtime->interp;
    if (objc != skip + 1 && objc != skip + 3) {
        Tcl_WrongNumArgs(interp, skip, objv, "file ?-format 4|17?");
        return TCL_ERROR;
    }
    int format = 0;
    if (objc == skip + 3) {
        int index = 0;
        if (Tcl_GetIndexFromObj(interp, objv[skip + 1], options, "option", 0, &index) != TCL_OK ||
            Tcl_GetIndexFromObj(interp, objv[skip + 2], formats, "format", TCL_EXACT, &index) !=
                TCL_OK) {
            return TCL_ERROR;
        }
        format = index == 0 ? FORMAT_LAMBDA : FORMAT_TOAST;
    }
    return snapshot_save(machine, objv[skip], format);
}
