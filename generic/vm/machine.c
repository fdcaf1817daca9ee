#include "vm/machine.h"

#include "value/list.h"
#include "value/map.h"
#include "value/text.h"
#include "vm/eval_cache.h"
#include "vm/hooks.h"
#include "vm/host_function.h"

#include <math.h>

static const double SECONDS_BETWEEN_POLLS = 0.02;

static double real_now(void)
{
    Tcl_Time now;
    Tcl_GetTime(&now);
    return (double)now.sec + (double)now.usec / 1e6;
}

static Machine *new_machine(Runtime *runtime, TAKEN World *world)
{
    Machine *const machine = memory_new(sizeof *machine);
    machine->references = 1;
    machine->runtime = runtime_retain(runtime);
    machine->world = world;
    machine->kept = value_retain(runtime->commons.empty_map);
    machine->saved_ids = value_retain(runtime->commons.empty_map);
    return machine;
}

Machine *machine_new(Runtime *runtime)
{
    Machine *const machine =
        new_machine(runtime, world_new(&runtime->commons, &runtime->functions));
    machine->sizes = size_limits_of(DEFAULT_VALUE_BYTES);
    machine->virtual_now = (double)(int64_t)real_now();
    return machine;
}

static void count_words(const Settings *settings, bool adds)
{
    Tcl_Obj *const words[] = {settings->seed,     settings->log,      settings->progress,
                              settings->file,     settings->encoding, settings->dump,
                              settings->shutdown, settings->poll,     settings->debugger,
                              settings->errors};
    for (Tcl_Size i = 0; i < COUNT_OF(words); i++) {
        if (words[i] != NULL && adds) {
            Tcl_IncrRefCount(words[i]);
        } else if (words[i] != NULL) {
            Tcl_DecrRefCount(words[i]);
        }
    }
}

Machine *machine_clone(const Machine *machine)
{
    Machine *const clone = new_machine(machine->runtime, world_clone(machine->world));
    clone->settings = machine->settings;
    count_words(&clone->settings, true);
    if (machine->settings.seed != NULL) {
        clone->random = machine->random;
    }
    clone->virtual_now = machine->virtual_now;
    clone->sizes = machine->sizes;
    clone->protected_attributes = machine->protected_attributes;
    clone->reports_variables = machine->reports_variables;
    memcpy(clone->diversions, machine->diversions, sizeof clone->diversions);
    clone->last_task_id = machine->last_task_id;
    value_store(&clone->saved_ids, value_retain(machine->saved_ids));
    clone->fullness = machine->fullness;
    clone->headroom = machine->headroom;
    host_function_copy_all(clone, machine);
    hooks_clone_all(clone, machine);
    return clone;
}

void machine_release(TAKEN Machine *machine)
{
    if (--machine->references > 0) {
        return;
    }
    hooks_free_all(machine);
    task_free_spare(machine->spare);
    eval_cache_drop(machine);
    machine->server_interface->free(machine->server);
    host_function_free_all(machine);
    count_words(&machine->settings, false);
    value_release(machine->kept);
    value_release(machine->saved_ids);
    world_free(machine->world);
    runtime_release(machine->runtime);
    free(machine);
}

void machine_set_word(Tcl_Obj **setting, Tcl_Obj *word)
{
    Tcl_Obj *const old = *setting;
    *setting = word;
    if (word != NULL) {
        Tcl_IncrRefCount(word);
    }
    if (old != NULL) {
        Tcl_DecrRefCount(old);
    }
}

double machine_now(const Machine *machine)
{
    return machine->settings.is_virtual ? machine->virtual_now : real_now();
}

int machine_call_back(Machine *machine, Tcl_Obj *prefix, Tcl_Size count, Tcl_Obj *const words[])
{
    Tcl_Interp *const interp = machine->runtime->interp;
    Tcl_Obj *const command = Tcl_NewListObj(count, words);
    Tcl_Size length = 0;
    Tcl_Obj **leading = NULL;
    Tcl_IncrRefCount(command);
    int status = Tcl_ListObjGetElements(interp, prefix, &length, &leading);
    if (status == TCL_OK) {
        Tcl_ListObjReplace(NULL, command, 0, 0, length, leading);
        status = Tcl_EvalObjEx(interp, command, TCL_EVAL_GLOBAL);
    }
    Tcl_DecrRefCount(command);
    return status;
}

Value machine_error_code(Tcl_Interp *interp, int status)
{
    const Value options = text_from_obj(Tcl_GetReturnOptions(interp, status));
    const Value key = text_from_c("-errorcode");
    Tcl_Obj *code = NULL;
    Tcl_DictObjGet(NULL, options.text, key.text, &code);
    const Value words = code == NULL ? VALUE_NONE : list_borrow(code);
    value_release(key);
    value_release(options);
    return words.type == TYPE_LIST ? words : list_of(0, NULL);
}

bool machine_was_canceled(Tcl_Interp *interp, int status)
{
    if (status != TCL_ERROR) {
        return false;
    }
    const Value code = machine_error_code(interp, status);
    const bool was = code.list->length >= 2 &&
                     strcmp(text_bytes(list_at(code.list, 0).text), "TCL") == 0 &&
                     strcmp(text_bytes(list_at(code.list, 1).text), "CANCEL") == 0;
    value_release(code);
    return was;
}

void machine_report(Tcl_Interp *interp, int status)
{
    if (status == TCL_OK || Tcl_InterpDeleted(interp)) {
        return;
    }
    if (machine_was_canceled(interp, status)) {
        Tcl_CancelEval(interp, NULL, NULL, 0);
    } else {
        Tcl_BackgroundException(interp, status);
    }
}

bool machine_tell(Machine *machine, Tcl_Obj *prefix, Tcl_Size count, Tcl_Obj *const words[])
{
    Tcl_Interp *const interp = machine->runtime->interp;
    if (prefix == NULL || Tcl_InterpDeleted(interp)) {
        Tcl_Obj *const unused = Tcl_NewListObj(count, words);
        Tcl_IncrRefCount(unused);
        Tcl_DecrRefCount(unused);
        return false;
    }
    Tcl_Preserve(interp);
    Tcl_InterpState state = Tcl_SaveInterpState(interp, TCL_OK);
    const int status = machine_call_back(machine, prefix, count, words);
    machine_report(interp, status);
    Tcl_RestoreInterpState(interp, state);
    Tcl_Release(interp);
    return status == TCL_OK;
}

void machine_log(Machine *machine, TAKEN Value line)
{
    machine_tell(machine, machine->settings.log, 1, &line.text);
    value_release(line);
}

/* A limit on commands counts what Tcl runs, so each poll runs one. */
static int count_a_command(Tcl_Interp *interp)
{
    return Tcl_LimitTypeEnabled(interp, TCL_LIMIT_COMMANDS)
               ? Tcl_EvalEx(interp, "::list", -1, TCL_EVAL_GLOBAL)
               : TCL_OK;
}

/* The pause is counted from the command's return, so a slow one cannot starve the task. */
static int call_poll(Machine *machine)
{
    Tcl_Interp *const interp = machine->runtime->interp;
    if (machine->settings.poll == NULL ||
        fabs(real_now() - machine->polled_at) < SECONDS_BETWEEN_POLLS) {
        return TCL_OK;
    }
    Tcl_InterpState state = Tcl_SaveInterpState(interp, TCL_OK);
    const int status = machine_call_back(machine, machine->settings.poll, 0, NULL);
    machine->polled_at = real_now();
    if (status != TCL_ERROR && status != TCL_BREAK) {
        return Tcl_RestoreInterpState(interp, state);
    }
    Tcl_DiscardInterpState(state);
    if (status == TCL_BREAK) {
        machine->is_broken_off = true;
        Tcl_ResetResult(interp);
        Tcl_SetObjResult(interp, Tcl_NewStringObj("stopped by the -poll command", -1));
        Tcl_SetErrorCode(interp, "MOO", "LIMIT", "host", (char *)NULL);
    }
    return TCL_ERROR;
}

bool machine_host_allows(Machine *machine)
{
    Tcl_Interp *const interp = machine->runtime->interp;
    if (Tcl_InterpDeleted(interp)) {
        Tcl_SetObjResult(interp, Tcl_NewStringObj("the interpreter has been deleted", -1));
        return false;
    }
    machine->is_polling = true;
    const bool allows = (!Tcl_AsyncReady() || Tcl_AsyncInvoke(interp, TCL_OK) == TCL_OK) &&
                        Tcl_Canceled(interp, TCL_LEAVE_ERR_MSG) == TCL_OK &&
                        count_a_command(interp) == TCL_OK && call_poll(machine) == TCL_OK &&
                        (!Tcl_LimitReady(interp) || Tcl_LimitCheck(interp) == TCL_OK);
    machine->is_polling = false;
    return allows;
}

int64_t machine_new_task_id(Machine *machine)
{
    do {
        machine->last_task_id++;
    } while (map_length(machine->saved_ids.map) > 0 &&
             map_find(machine->saved_ids.map, value_int(machine->last_task_id)) != NULL);
    return machine->last_task_id;
}
