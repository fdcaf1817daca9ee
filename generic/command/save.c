/* Saves a running world: its objects, with the tasks and connections that it has now. */
#include "command/database_job.h"
#include "database/archive.h"
#include "server/connection.h"
#include "server/saved_tasks.h"
#include "value/list.h"

static bool gather_tasks(Meter *meter, const Machine *machine, SaveRequest *request,
                         Tcl_Obj *unsaved)
{
    const int format = request->format != 0              ? request->format
                       : world_is_lambda(machine->world) ? FORMAT_LAMBDA
                                                         : FORMAT_TOAST;
    Task **const tasks = queue_in_order(&machine->queue);
    bool going = true;
    for (Tcl_Size i = 0; i < machine->queue.heap.count && going; i++) {
        if (tasks[i]->state == TASK_FORKED) {
            const Value saved = saved_tasks_record(meter, tasks[i], format);
            going = !value_failed(saved) && list_append(meter, &request->forked, saved);
        } else {
            /* It is in the middle of our bytecode, which no server can run. */
            Tcl_ListObjAppendElement(NULL, unsaved, Tcl_NewWideIntObj(tasks[i]->id));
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
    for (Tcl_Size i = 0; i < machine->connections.count && going; i++) {
        going = list_append(
            meter, &request->connections,
            LIST_OF(value_obj(machine->connections.items[i]->player), value_obj(SYSTEM_OBJECT)));
    }
    return going;
}

int snapshot_save(Machine *machine, Tcl_Obj *path, int format)
{
    Tcl_Interp *const interp = machine->runtime->interp;
    SaveRequest request = {
        .path = path, .format = format, .forked = list_of(0, NULL), .connections = VALUE_NONE};
    const Value unsaved = text_from_obj(Tcl_NewObj());
    Meter meter;
    meter_init_unlimited(&meter, &machine->runtime->commons);
    const bool is_gathered =
        gather_tasks(&meter, machine, &request, unsaved.text) &&
        (machine->connections.count == 0 || gather_connections(&meter, machine, &request));
    const int status =
        is_gathered ? database_save(machine, &request) : fault_to_interp(&meter, interp);
    if (status == TCL_OK) {
        Tcl_ListObjAppendList(NULL, unsaved.text, Tcl_GetObjResult(interp));
        Tcl_SetObjResult(interp, unsaved.text);
    }
    value_release(unsaved);
    value_release(request.forked);
    value_release(request.connections);
    return status;
}
