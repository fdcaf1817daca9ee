#include "command/database_job.h"

#include "database/encoding.h"
#include "value/text.h"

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

void database_job_begin(Machine *machine, DbJob *job)
{
    Tcl_Preserve(machine->runtime->interp);
    job_init(job);
    job->progress = report_progress;
    job->data = machine;
    if (Tcl_IsSafe(machine->runtime->interp)) {
        job_fail(job, 0, "a safe interpreter may not use files");
    }
}

bool database_job_open_encoding(Machine *machine, DbJob *job, const char *name)
{
    job->encoding = encoding_open(machine->runtime->interp, name);
    job->has_failed = job->encoding == NULL;
    return !job->has_failed;
}

static void leave_problem(Tcl_Interp *interp, const DbJob *job, Tcl_Obj *path, JobKind kind)
{
    static const char *const verbs[] = {
        [JOB_LOAD] = "load", [JOB_SAVE] = "save", [JOB_EXPORT] = "export to"};
    Tcl_Obj *const message = Tcl_ObjPrintf("cannot %s \"%s\": ", verbs[kind], text_bytes(path));
    Tcl_Obj *const words[] = {Tcl_NewStringObj("MOO", -1), Tcl_NewStringObj("DATABASE", -1)};
    Tcl_Obj *const code = Tcl_NewListObj(2, words);
    if (kind == JOB_LOAD) {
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
int database_job_end(Machine *machine, DbJob *job, Tcl_Obj *path, JobKind kind)
{
    Tcl_Interp *const interp = machine->runtime->interp;
    const int status = job->has_failed ? TCL_ERROR : TCL_OK;
    if (job->problem.type == TYPE_STR) {
        leave_problem(interp, job, path, kind);
    }
    for (Tcl_Size i = 0; i < job->warnings.count && status == TCL_OK; i++) {
        machine_log(machine, value_retain(job->warnings.items[i]));
    }
    job_free(job);
    Tcl_Release(interp);
    return status;
}
