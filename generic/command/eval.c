#include "command/eval.h"

#include "command/argument.h"
#include "command/await.h"
#include "command/bindings.h"
#include "command/frames.h"
#include "command/script.h"
#include "server/scheduler.h"
#include "server/waiting.h"
#include "value/print.h"
#include "value/to_tcl.h"
#include "vm/report.h"
#include "world/collector.h"

typedef enum {
    OPTION_FRAME,
    OPTION_KEEP,
    OPTION_LITERAL,
    OPTION_PLAYER,
    OPTION_SECONDS,
    OPTION_TICKS,
    OPTION_UPVAR,
    OPTION_VARS
} EvalOption;

typedef struct {
    Bindings bindings;
    Budget budget;
    Tcl_Obj *player;
    Frame *frame; /* of the stopped task, or NULL */
    bool wants_literal;
} Request;

static int parse_options(const Machine *machine, Tcl_Size count, Tcl_Obj *const words[],
                         Request *request)
{
    static const char *const names[] = {"-frame", "-keep",  "-literal", "-player", "-seconds",
                                        "-ticks", "-upvar", "-vars",    NULL};
    Tcl_Interp *const interp = machine->runtime->interp;
    int status = TCL_OK;
    for (Tcl_Size i = 0; i < count && status == TCL_OK; i++) {
        int option = 0;
        if (Tcl_GetIndexFromObj(interp, words[i], names, "option", 0, &option) != TCL_OK) {
            return TCL_ERROR;
        }
        if (option != OPTION_KEEP && option != OPTION_LITERAL && ++i == count) {
            return argument_missing_value(interp, names[option]);
        }
        switch ((EvalOption)option) {
        case OPTION_FRAME:
            request->frame = frames_choose(machine, words[i]);
            status = request->frame == NULL ? TCL_ERROR : TCL_OK;
            break;
        case OPTION_KEEP:
            request->bindings.keep = true;
            break;
        case OPTION_LITERAL:
            request->wants_literal = true;
            break;
        case OPTION_PLAYER:
            request->player = words[i];
            break;
        case OPTION_SECONDS:
            status = argument_seconds(interp, names[option], words[i], &request->budget.seconds);
            break;
        case OPTION_TICKS:
            status = argument_count(interp, names[option], words[i], &request->budget.ticks);
            break;
        case OPTION_UPVAR:
            request->bindings.upvar = words[i];
            break;
        case OPTION_VARS:
            request->bindings.vars = words[i];
            break;
        }
    }
    return status;
}

static int succeed(Task *task, const Request *request)
{
    Tcl_Interp *const interp = task->machine->runtime->interp;
    if (request->wants_literal) {
        value_store(&task->outcome, value_to_literal(&task->meter, task->outcome));
    }
    Tcl_Obj *const result =
        value_failed(task->outcome) ? NULL : value_to_tcl(&task->meter, task->outcome);
    if (result == NULL) {
        return fault_to_interp(&task->meter, interp);
    }
    Tcl_IncrRefCount(result);
    const int status = bindings_write_back(task, &request->bindings);
    if (status == TCL_OK) {
        Tcl_SetObjResult(interp, result);
    }
    Tcl_DecrRefCount(result);
    return status;
}

static int conclude(Task *task, Flow flow, const Request *request)
{
    bindings_keep(task, &request->bindings);
    if (flow == FLOW_FAULT || scheduler_settle(task->machine) != TCL_OK) {
        return TCL_ERROR;
    }
    if (flow == FLOW_KILLED) {
        return argument_refuse(task->machine->runtime->interp, E_INTRPT,
                               Tcl_NewStringObj(task->machine->server->is_closed
                                                    ? "the world has been destroyed"
                                                    : "the task was killed",
                                                -1));
    }
    return flow == FLOW_RETURNED ? succeed(task, request)
                                 : report_to_interp(task, bindings_hint(task, &request->bindings));
}

/* Frees the task, and has the `recycle` verbs called of what only its variables held. */
static int retire(TAKEN Task *task, int status)
{
    Machine *const machine = machine_retain(task->machine);
    Tcl_Interp *const interp = machine->runtime->interp;
    const bool was_stopped = task->stopped_by == LIMIT_HOST;
    task_free(task);
    if (UNLIKELY(collector_has_work(machine->world)) && !was_stopped &&
        !machine->server->is_closed) {
        Tcl_InterpState state = Tcl_SaveInterpState(interp, status);
        if (scheduler_settle(machine) == TCL_OK) {
            status = Tcl_RestoreInterpState(interp, state);
        } else {
            Tcl_DiscardInterpState(state);
            status = TCL_ERROR;
        }
    }
    machine_release(machine);
    return status;
}

static int after_waiting(TAKEN Task *task, Flow flow, void *request)
{
    const int status = task == NULL ? TCL_ERROR : retire(task, conclude(task, flow, request));
    free(request);
    return status;
}

static int run(TAKEN Task *task, const Request *request)
{
    task->machine->server->is_stopping = false;
    task_grant(task, request->budget);
    const bool is_ready = bindings_enter(task, &request->bindings) == TCL_OK &&
                          (request->frame == NULL || frames_enter(task, request->frame) == TCL_OK);
    const Flow flow = is_ready ? task_run(task, FLOW_RUN) : FLOW_FAULT;
    if (is_ready && request->frame != NULL) {
        frames_write_back(task, request->frame);
    }
    if (flow == FLOW_SUSPENDED && task->machine->stopped != NULL) {
        waiting_leave(task);
        return retire(task, method_check_running(task->machine, "suspend"));
    }
    if (flow == FLOW_SUSPENDED) {
        return await_task(task, after_waiting,
                          memcpy(memory_new(sizeof *request), request, sizeof *request));
    }
    return retire(task, is_ready ? conclude(task, flow, request) : TCL_ERROR);
}

static int choose_player(const Machine *machine, const Request *request, ObjectId *player)
{
    const World *const world = machine->world;
    if (request->frame != NULL) {
        *player = request->frame->player;
        return request->player == NULL
                   ? TCL_OK
                   : argument_refuse(
                         machine->runtime->interp, E_INVARG,
                         Tcl_NewStringObj("-frame and -player cannot both be given", -1));
    }
    if (request->player != NULL) {
        return argument_object(machine, "-player", request->player, player);
    }
    for (*player = 0; *player < world->objects.count; ++*player) {
        if (world_is_wizard(world, *player)) {
            return TCL_OK;
        }
    }
    return argument_refuse(
        machine->runtime->interp, E_INVARG,
        Tcl_NewStringObj("this world has no wizard to run as: give -player", -1));
}

int eval_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    Tcl_Interp *const interp = machine->runtime->interp;
    Request request = {.budget = machine->settings.budget};
    ObjectId player = NOTHING;
    if (objc <= skip) {
        Tcl_WrongNumArgs(interp, skip, objv, "?-option value ...? code");
        return TCL_ERROR;
    }
    if (parse_options(machine, objc - skip - 1, objv + skip, &request) != TCL_OK ||
        choose_player(machine, &request, &player) != TCL_OK) {
        return TCL_ERROR;
    }
    Program *const program = script_compile(machine, objv[objc - 1]);
    if (program == NULL) {
        return TCL_ERROR;
    }
    Task *const task = task_new(machine);
    task->is_hosts = true;
    task_take_sizes(task);
    frame_push_eval(task, program, player,
                    request.frame == NULL ? player : request.frame->programmer);
    program_release(program);
    return run(task, &request);
}
