#include "command/save.h"

#include "command/database_job.h"
#include "database/archive.h"
#include "database/write_objects.h"
#include "folder/write_folder.h"
#include "server/connection.h"
#include "server/saved_tasks.h"
#include "value/list.h"

typedef enum {
    WAY_SAVE,
    WAY_RESCUE,
    WAY_EXPORT
} SaveWay;

static bool gather_tasks(Meter *meter, const Machine *machine, SaveRequest *request,
                         IdArray *suspended)
{
    const int format = request->format != 0              ? request->format
                       : world_is_lambda(machine->world) ? FORMAT_LAMBDA
                                                         : FORMAT_TOAST;
    Task **const tasks = queue_in_order(&machine->server->queue);
    bool going = true;
    for (Tcl_Size i = 0; i < machine->server->queue.heap.count && going; i++) {
        if (tasks[i]->state == TASK_FORKED) {
            const Value saved = saved_tasks_record(meter, tasks[i], format);
            going = !value_failed(saved) && list_append(meter, &request->forked, saved);
        } else {
            /* It is in the middle of our bytecode, which no server can run. */
            ARRAY_PUSH(*suspended, tasks[i]->id);
        }
    }
    free(tasks);
    return going;
}

/* Until the world starts, those who were connected when it was saved have not been seen off. */
static bool gather_connections(Meter *meter, const Machine *machine, SaveRequest *request)
{
    const Value archive = machine->world->archive;
    request->connections =
        value_retain(archive.type == TYPE_LIST ? archive_get(archive, ARCHIVE_CONNECTIONS)
                                               : meter->commons->empty_list);
    bool going = true;
    for (Tcl_Size i = 0; i < machine->server->connections.open.count && going; i++) {
        going = list_append(meter, &request->connections,
                            LIST_OF(value_obj(machine->server->connections.open.items[i]->player),
                                    value_obj(SYSTEM_OBJECT)));
    }
    return going;
}

/* As write_world(). A folder can hold every task that it is given. */
static Value export_world(const Machine *machine, DbJob *job, const SaveRequest *request)
{
    Tcl_Obj *const setting = machine->settings.encoding;
    const Value encoding = text_from_c(setting == NULL ? "utf-8" : text_bytes(setting));
    const bool is_written = write_folder(job, machine->world, request, encoding.text);
    value_release(encoding);
    return value_if(is_written, list_of(0, NULL));
}

/* Leaves the ids of the tasks that the format cannot hold, or an error, in the interpreter. */
static int write_request(Machine *machine, const SaveRequest *request, SaveWay way,
                         const IdArray *suspended)
{
    Tcl_Obj *const encoding = way != WAY_SAVE ? NULL : machine->settings.encoding;
    DbJob job;
    database_job_begin(machine, &job);
    job.is_rescue = way == WAY_RESCUE;
    Tcl_Obj *const ids = Tcl_NewObj();
    Tcl_IncrRefCount(ids);
    for (Tcl_Size i = 0; i < suspended->count; i++) {
        Tcl_ListObjAppendElement(NULL, ids, Tcl_NewWideIntObj(suspended->items[i]));
        job_warn(&job, "not saved: task %" PRId64 " is suspended in code that no server can resume",
                 suspended->items[i]);
    }
    if (!job.has_failed && database_job_open_encoding(
                               machine, &job, encoding == NULL ? "utf-8" : text_bytes(encoding))) {
        const Value unsaved = way == WAY_EXPORT ? export_world(machine, &job, request)
                                                : write_world(&job, machine->world, request);
        if (!value_failed(unsaved)) {
            for (Tcl_Size i = 0; i < unsaved.list->length; i++) {
                Tcl_ListObjAppendElement(NULL, ids,
                                         Tcl_NewWideIntObj(unsaved.list->items[i].integer));
            }
            Tcl_SetObjResult(machine->runtime->interp, ids);
            value_release(unsaved);
        }
    }
    Tcl_DecrRefCount(ids);
    return database_job_end(machine, &job, request->path,
                            way == WAY_EXPORT ? JOB_EXPORT : JOB_SAVE);
}

static int save_world(Machine *machine, Tcl_Obj *path, int format, SaveWay way)
{
    Tcl_Interp *const interp = machine->runtime->interp;
    SaveRequest request = {
        .path = path, .format = format, .forked = list_of(0, NULL), .connections = VALUE_NONE};
    IdArray suspended = {0};
    Meter meter;
    meter_init_unlimited(&meter, &machine->runtime->commons);
    const bool is_gathered = gather_tasks(&meter, machine, &request, &suspended) &&
                             (machine->server->connections.open.count == 0 ||
                              gather_connections(&meter, machine, &request));
    const int status = is_gathered ? write_request(machine, &request, way, &suspended)
                                   : fault_to_interp(&meter, interp);
    free(suspended.items);
    value_release(request.forked);
    value_release(request.connections);
    return status;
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
    return save_world(machine, objv[skip], format, WAY_SAVE);
}

int rescue_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    if (objc != skip + 1) {
        Tcl_WrongNumArgs(machine->runtime->interp, skip, objv, "file");
        return TCL_ERROR;
    }
    return save_world(machine, objv[skip], FORMAT_TOAST, WAY_RESCUE);
}

int export_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    if (objc != skip + 1) {
        Tcl_WrongNumArgs(machine->runtime->interp, skip, objv, "folder");
        return TCL_ERROR;
    }
    return save_world(machine, objv[skip], 0, WAY_EXPORT);
}
