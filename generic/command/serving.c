#include "command/serving.h"

#include "command/method.h"
#include "command/world.h"
#include "server/run_task.h"
#include "server/scheduler.h"
#include "server/server_options.h"
#include "value/list.h"
#include "vm/memory_use.h"
#include "world/property.h"

enum {
    LEAST_INTERVAL = 60,
    DEFAULT_INTERVAL = 3600
};

/* LambdaMOO reads it from #0, and ToastStunt from $server_options. The world's own comes first. */
static int64_t dump_interval(Machine *machine)
{
    const Value on_system = property_peek(machine->world, SYSTEM_OBJECT, "dump_interval");
    const Value in_options = server_options_value(machine, "dump_interval");
    const bool prefers_system = world_is_lambda(machine->world) ? on_system.type != TYPE_NONE
                                                                : in_options.type == TYPE_NONE;
    const Value seconds = prefers_system ? on_system : in_options;
    return seconds.type == TYPE_INT && seconds.integer >= LEAST_INTERVAL &&
                   seconds.integer <= INT32_MAX
               ? seconds.integer
               : DEFAULT_INTERVAL;
}

/* The lines for a client that there is no room for. */
static Tcl_Obj *full_message(Machine *machine, const char *usual)
{
    const Value message = server_options_message(machine, "server_full_msg", usual);
    Tcl_Obj *const lines = Tcl_NewObj();
    for (Tcl_Size i = 0; i < message.list->length; i++) {
        Tcl_ListObjAppendElement(NULL, lines, message.list->items[i].text);
    }
    value_release(message);
    return lines;
}

/* Whether #0:handle_signal says that it has dealt with the signal. */
static bool offer_signal(Machine *machine, const char *name)
{
    const Value result = run_task_call_system(machine, NOTHING, "handle_signal",
                                              LIST_OF(text_from_c(name)), VALUE_NONE, 0);
    const bool is_handled =
        result.type != TYPE_PENDING && !value_failed(result) && value_is_true(result);
    value_release(result);
    scheduler_arm(machine);
    return is_handled;
}

typedef enum {
    REQUEST_CHECKPOINT,
    REQUEST_FULL,
    REQUEST_INTERVAL,
    REQUEST_LAMBDA,
    REQUEST_MEMORY,
    REQUEST_OUTPUT,
    REQUEST_SIGNAL
} ServingRequest;

static int answer(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    static const char *const names[] = {"checkpoint", "full",   "interval", "lambda",
                                        "memory",     "output", "signal",   NULL};
    Tcl_Interp *const interp = machine->runtime->interp;
    int request = 0;
    if (Tcl_GetIndexFromObj(interp, objv[skip], names, "request", 0, &request) != TCL_OK) {
        return TCL_ERROR;
    }
    const char *const argument = request == REQUEST_SIGNAL ? "name"
                                 : request == REQUEST_FULL ? "default"
                                                           : NULL;
    if (objc != skip + (argument != NULL ? 2 : 1)) {
        Tcl_WrongNumArgs(interp, skip + 1, objv, argument);
        return TCL_ERROR;
    }
    int64_t result = 0;
    switch ((ServingRequest)request) {
    case REQUEST_CHECKPOINT:
        machine->server->wants_dump = true;
        scheduler_arm(machine);
        return TCL_OK;
    case REQUEST_FULL:
        Tcl_SetObjResult(interp, full_message(machine, text_bytes(objv[skip + 1])));
        return TCL_OK;
    case REQUEST_OUTPUT:
        result = server_options_int(machine, "max_queued_output", 1, 0);
        break;
    case REQUEST_INTERVAL:
        result = dump_interval(machine);
        break;
    case REQUEST_LAMBDA:
        result = world_is_lambda(machine->world);
        break;
    case REQUEST_MEMORY:
        result = memory_use_of_world(machine);
        break;
    case REQUEST_SIGNAL:
        result = offer_signal(machine, text_bytes(objv[skip + 1]));
        break;
    }
    Tcl_SetObjResult(interp, Tcl_NewWideIntObj(result));
    return TCL_OK;
}

int serving_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)data;
    if (objc < 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "world request ?arg?");
        return TCL_ERROR;
    }
    Machine *const machine = world_command_machine(interp, objv[1]);
    return machine == NULL ? TCL_ERROR : method_run(answer, machine, 2, objc, objv);
}
