#include "command/frames.h"

#include "command/argument.h"
#include "command/script.h"
#include "inspect/debugger.h"
#include "value/fields.h"
#include "value/list.h"
#include "value/print.h"
#include "vm/report.h"
#include "world/anonymous.h"

enum {
    SHORTENED_BYTES = 1000
};

static int check_stopped(const Machine *machine)
{
    return machine->stopped != NULL
               ? TCL_OK
               : argument_refuse(machine->runtime->interp, E_INVARG,
                                 Tcl_NewStringObj("no task is stopped in the debugger", -1));
}

static void put_text(Tcl_Obj *dict, const char *key, TAKEN Value text)
{
    field_put(dict, key, text.text);
    value_release(text);
}

/* One value that is too long to print must not hide the rest. */
static Value literal_of(const Machine *machine, Value value)
{
    Meter meter;
    meter_init(&meter, &machine->runtime->commons);
    meter.sizes = machine->sizes;
    const Value literal = value_to_literal(&meter, value);
    fault_clear(&meter.fault);
    if (!value_failed(literal)) {
        return literal;
    }
    Builder out;
    builder_init(&out, NULL);
    print_shortened(&out, value, SHORTENED_BYTES);
    return builder_finish(&out);
}

static const char *variable_name(const Frame *frame, Tcl_Size variable)
{
    return frame->program->variable_names.entries.items[variable].spelling;
}

/* The number in `other` of a frame's variable, or NAME_ABSENT. */
static Tcl_Size counterpart(const Frame *frame, Tcl_Size variable, const Frame *other)
{
    const char *const name = variable_name(frame, variable);
    return names_find(&other->program->variable_names, name, (Tcl_Size)strlen(name));
}

static Value describe_variables(const Machine *machine, const Frame *frame)
{
    Tcl_Obj *const dict = Tcl_NewDictObj();
    const Value args = debugger_arguments(machine, frame);
    if (args.type != TYPE_NONE) {
        put_text(dict, "args", literal_of(machine, args));
    }
    for (Tcl_Size i = 0; i < frame->program->variables.count; i++) {
        if (frame->registers[i].type != TYPE_NONE) {
            put_text(dict, variable_name(frame, i), literal_of(machine, frame->registers[i]));
        }
    }
    return text_from_obj(dict);
}

static Value describe_error(const Machine *machine, const List *report)
{
    Tcl_Obj *const dict = Tcl_NewDictObj();
    put_text(dict, "code", literal_of(machine, report->items[REPORT_CODE]));
    put_text(dict, "message", value_retain(report->items[REPORT_MESSAGE]));
    put_text(dict, "value", literal_of(machine, report->items[REPORT_DATUM]));
    return text_from_obj(dict);
}

static Tcl_Obj *new_description(const Machine *machine, const Frame *frame)
{
    Tcl_Obj *const dict = Tcl_NewDictObj();
    const Value error = debugger_error(machine);
    put_text(dict, "object", literal_of(machine, world_value_of(machine->world, frame->definer)));
    put_text(dict, "verb", value_retain(frame->verb));
    put_text(dict, "line",
             literal_of(machine, value_int(program_origin(frame->program, frame->at)->line)));
    put_text(dict, "this", literal_of(machine, frame->receiver));
    put_text(dict, "player", literal_of(machine, value_obj(frame->player)));
    put_text(dict, "programmer", literal_of(machine, value_obj(frame->programmer)));
    put_text(dict, "variables", describe_variables(machine, frame));
    if (error.type != TYPE_NONE && frame == machine->stopped->frame) {
        put_text(dict, "error", describe_error(machine, error.list));
    }
    return dict;
}

int frames_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    Tcl_Interp *const interp = machine->runtime->interp;
    if (objc != skip) {
        Tcl_WrongNumArgs(interp, skip, objv, NULL);
        return TCL_ERROR;
    }
    if (check_stopped(machine) != TCL_OK) {
        return TCL_ERROR;
    }
    Tcl_Obj *const result = Tcl_NewObj();
    for (const Frame *frame = machine->stopped->frame; frame != NULL; frame = frame->caller) {
        Tcl_ListObjAppendElement(NULL, result, new_description(machine, frame));
    }
    Tcl_SetObjResult(interp, result);
    return TCL_OK;
}

Frame *frames_choose(const Machine *machine, Tcl_Obj *number)
{
    Tcl_WideInt index = 0;
    if (check_stopped(machine) != TCL_OK) {
        return NULL;
    }
    if (Tcl_GetWideIntFromObj(NULL, number, &index) != TCL_OK || index < 0 ||
        index >= machine->stopped->depth) {
        argument_refuse(machine->runtime->interp, E_INVARG,
                        Tcl_ObjPrintf("bad -frame \"%s\": must be a number from 0 to %d",
                                      text_bytes(number), machine->stopped->depth - 1));
        return NULL;
    }
    Frame *frame = machine->stopped->frame;
    for (; index > 0; index--) {
        frame = frame->caller;
    }
    return frame;
}

static Value predefined_value(const Machine *machine, Frame *frame, Predefined variable)
{
    const Register reg = frame->program->predefined[variable];
    if (reg != NO_REGISTER) {
        return value_retain(*frame_register(frame, reg));
    }
    return variable == PREDEFINED_ARGS && frame->definition != NULL
               ? value_retain(debugger_arguments(machine, frame))
               : frame_initial_value(machine->stopped, frame, variable);
}

int frames_enter(Task *task, Frame *stopped)
{
    Frame *frame = task->bottom;
    for (Tcl_Size i = 0; i < frame->program->variables.count; i++) {
        const Tcl_Size theirs = counterpart(frame, i, stopped);
        const Predefined predefined = frame->program->variables.items[i].predefined;
        if (theirs != NAME_ABSENT) {
            value_store(frame_variable(frame, i), value_retain(stopped->registers[theirs]));
        } else if (predefined != NOT_PREDEFINED) {
            value_store(frame_variable(frame, i),
                        predefined_value(task->machine, stopped, predefined));
        }
    }
    if (script_allow_unassigned(task) != TCL_OK) {
        return TCL_ERROR;
    }
    /* The verbs that it calls see these, and pass() goes by them. */
    Value words[PREDEFINED_IOBJSTR - PREDEFINED_ARGSTR + 1];
    for (int i = 0; i < COUNT_OF(words); i++) {
        words[i] = predefined_value(task->machine, stopped, (Predefined)(PREDEFINED_ARGSTR + i));
    }
    value_store(&task->command, list_of(COUNT_OF(words), words));
    frame = task->bottom;
    value_store(&frame->receiver, value_retain(stopped->receiver));
    value_store(&frame->verb, value_retain(stopped->verb));
    frame->definer = stopped->definer;
    return TCL_OK;
}

void frames_write_back(const Task *task, Frame *stopped)
{
    const Frame *const frame = task->bottom;
    for (Tcl_Size i = 0; i < frame->program->variables.count; i++) {
        const Tcl_Size theirs = counterpart(frame, i, stopped);
        if (theirs != NAME_ABSENT && frame->program->variables.items[i].is_assigned &&
            frame->registers[i].type != TYPE_NONE) {
            value_store(frame_variable(stopped, theirs), value_retain(frame->registers[i]));
        }
    }
}
