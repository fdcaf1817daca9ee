#include "command/replace_file.h"

#include "database/write_file.h"
#include "value/text.h"

/* Its result is a list of warnings. */
static int write_file_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)data;
    if (objc != 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "path bytes");
        return TCL_ERROR;
    }
    DbJob job;
    FileWriter output;
    job_init(&job);
    /* A virtual file system runs Tcl code, which could take the bytes of a shared value away. */
    const Value content = text_from_obj(Tcl_DuplicateObj(objv[2]));
    if (write_file_begin(&job, &output, objv[1])) {
        Tcl_Size size = 0;
        const unsigned char *const bytes = Tcl_GetByteArrayFromObj(content.text, &size);
        write_file_bytes(&job, &output, (const char *)bytes, size);
    }
    const bool is_written = write_file_end(&job, &output);
    Tcl_ResetResult(interp);
    if (!is_written) {
        Tcl_SetObjResult(interp, Tcl_ObjPrintf("cannot write \"%s\": %s", text_bytes(objv[1]),
                                               text_bytes(job.problem.text)));
        Tcl_SetErrorCode(interp, "MOO", "E_FILE", (char *)NULL);
    }
    for (Tcl_Size i = 0; i < job.warnings.count && is_written; i++) {
        Tcl_AppendElement(interp, text_bytes(job.warnings.items[i].text));
    }
    value_release(content);
    job_free(&job);
    return is_written ? TCL_OK : TCL_ERROR;
}

void replace_file_init(Tcl_Interp *interp)
{
    if (!Tcl_IsSafe(interp)) {
        Tcl_CreateObjCommand(interp, "::moo::WriteFile", write_file_command, NULL, NULL);
    }
}
