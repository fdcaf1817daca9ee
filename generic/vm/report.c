#include "vm/report.h"

#include "value/excerpt.h"
#include "value/list.h"
#include "value/print.h"
#include "vm/traceback.h"
#include "world/verb_origin.h"

static const Origin *origin_of(const Frame *frame)
{
    return program_origin(frame->program, frame->at);
}

enum {
    SHOWN_BYTES = 200
};

/* The built-in function that called a frame, or NULL. */
static const char *builtin_below(const Task *task, const Frame *frame)
{
    return frame->then == NULL || frame->function == NAME_ABSENT
               ? NULL
               : runtime_builtin(task->machine->runtime, frame->function)->signature.name;
}

Value report_stack(const Task *task, bool with_top, const Frame *last, bool with_lines)
{
    const Tcl_Size width = with_lines ? 6 : 5;
    const Value nothing = value_obj(NOTHING);
    Spares *const spares = task->meter.spares;
    Tcl_Size most = 0;
    for (const Frame *frame = task->frame; frame != last->caller; frame = frame->caller) {
        most += 1 + (frame->then != NULL);
    }
    const Value stack = list_spare(spares, most);
    for (const Frame *frame = task->frame; frame != last->caller; frame = frame->caller) {
        const Value player = value_obj(frame->player);
        if (with_top || frame != task->frame) {
            const Value entry[] = {value_retain(frame->receiver),
                                   value_retain(frame->verb),
                                   value_obj(frame->programmer),
                                   value_obj(frame->definer),
                                   player,
                                   value_int(origin_of(frame)->line)};
            list_push(stack.list, list_spare_of(spares, width, entry));
        }
        if (builtin_below(task, frame) != NULL && frame != last) {
            const Value entry[] = {nothing, text_from_c(builtin_below(task, frame)),
                                   nothing, nothing,
                                   player,  value_int(BUILTIN_LINE)};
            list_push(stack.list, list_spare_of(spares, width, entry));
        }
    }
    return stack;
}

Value report_caught(const Task *task, const Frame *catcher)
{
    const Fault *const fault = &task->meter.fault;
    const Value parts[] = {value_retain(fault->code), fault_message(&task->meter),
                           fault_datum(fault), traceback_stack(task, catcher)};
    return list_spare_of(task->meter.spares, COUNT_OF(parts), parts);
}

/* Such as "#1:look (this == #3), line 2". ToastStunt has the test for showing `this` inverted. */
static void add_server_place(Builder *out, const Frame *frame, bool is_inverted)
{
    print_plain(out, id_is_anonymous(frame->definer) ? frame->receiver : value_obj(frame->definer));
    builder_add_c(out, ":");
    const Value names = frame_verb_names(frame);
    builder_add_text(out, names.text);
    value_release(names);
    if ((frame->receiver.type == TYPE_OBJ && frame->receiver.integer == frame->definer) ==
        is_inverted) {
        builder_add_c(out, " (this == ");
        print_shortened(out, frame->receiver, SHOWN_BYTES);
        builder_add_c(out, ")");
    }
    builder_add_c(out, ", line ");
    builder_add_int(out, origin_of(frame)->line);
}

static void add_file_place(Builder *out, const Frame *frame)
{
    const Verb *const verb = frame->definition;
    if (verb != NULL && verb_has_origin(verb) &&
        value_is_same(verb->source, frame->program->source)) {
        builder_add_c(out, " (");
        builder_add_text(out, verb->file);
        builder_add_c(out, ":");
        builder_add_int(out, verb_file_line(verb, origin_of(frame)->offset));
        builder_add_c(out, ")");
    }
}

/* For the code that Tcl gave, the line is the one that its author sees. */
static void add_place(Builder *out, const Frame *frame)
{
    if (frame->definition != NULL || frame->caller != NULL) {
        add_server_place(out, frame, false);
        add_file_place(out, frame);
        return;
    }
    builder_add_c(out, "line ");
    builder_add_int(
        out,
        excerpt_position(text_bytes(frame->program->source.text), origin_of(frame)->offset).line);
}

static Value server_line(const Task *task, const Frame *frame)
{
    const Limit limit = task->meter.fault.limit;
    Builder out;
    builder_init(&out, NULL);
    builder_add_c(&out, frame == task->frame ? "" : "... called from ");
    add_server_place(&out, frame, !world_is_lambda(task->machine->world));
    if (frame == task->frame) {
        const Value message = limit == LIMIT_NONE      ? fault_message(&task->meter)
                              : limit == LIMIT_TICKS   ? text_from_c("Task ran out of ticks")
                              : limit == LIMIT_SECONDS ? text_from_c("Task ran out of seconds")
                                                       : fault_explain(&task->meter);
        builder_add_c(&out, ":  ");
        builder_add_text(&out, message.text);
        value_release(message);
    }
    return builder_finish(&out);
}

static Value server_lines(const Task *task)
{
    ARRAY(Value) lines = {0};
    for (const Frame *frame = task->frame; frame != NULL; frame = frame->caller) {
        ARRAY_PUSH(lines, server_line(task, frame));
        if (builtin_below(task, frame) != NULL) {
            ARRAY_PUSH(lines, text_from_obj(Tcl_ObjPrintf("... called from built-in function %s()",
                                                          builtin_below(task, frame))));
        }
    }
    ARRAY_PUSH(lines, text_from_c("(End of traceback)"));
    const Value list = list_of(lines.count, lines.items);
    free(lines.items);
    return list;
}

static Value summary(const Task *task)
{
    const Value explanation = fault_explain(&task->meter);
    Builder out;
    builder_init(&out, NULL);
    add_place(&out, task->frame);
    builder_add_c(&out, ": ");
    builder_add_text(&out, explanation.text);
    value_release(explanation);
    return builder_finish(&out);
}

static Value host_info(const Fault *fault)
{
    if (fault->cause.type != TYPE_LIST) {
        return value_int(0);
    }
    Builder out;
    builder_init(&out, NULL);
    builder_add_text(&out, list_at(fault->cause.list, 1).text);
    builder_add_c(&out, "\n    (function of the host, with error code ");
    builder_add_text(&out, list_at(fault->cause.list, 0).text);
    builder_add_c(&out, ")");
    return builder_finish(&out);
}

static Value error_info(const Task *task, Value from_host)
{
    Builder out;
    builder_init(&out, NULL);
    if (from_host.type == TYPE_STR) {
        builder_add_c(&out, "\n");
        builder_add_text(&out, from_host.text);
    }
    excerpt_add(&out, text_bytes(task->frame->program->source.text),
                origin_of(task->frame)->offset);
    for (const Frame *frame = task->frame; frame != NULL; frame = frame->caller) {
        builder_add_c(&out, frame == task->frame ? "\n    (MOO " : "\n    (called from ");
        add_place(&out, frame);
        builder_add_c(&out, ")");
        if (builtin_below(task, frame) != NULL) {
            builder_add_c(&out, "\n    (called from built-in function ");
            builder_add_c(&out, builtin_below(task, frame));
            builder_add_c(&out, "())");
        }
    }
    return builder_finish(&out);
}

static Value operands_of(const Fault *fault)
{
    Value operands[FAULT_OPERANDS];
    Tcl_Size count = 0;
    for (; count < FAULT_OPERANDS && fault->operands.items[count].type != TYPE_NONE; count++) {
        operands[count] = value_retain(fault->operands.items[count]);
    }
    return list_of(count, operands);
}

Value report_uncaught(const Task *task)
{
    const Fault *const fault = &task->meter.fault;
    const Value from_host = host_info(fault);
    return LIST_OF(
        value_retain(fault->code), fault_message(&task->meter), fault_datum(fault),
        traceback_stack(task, task->bottom), server_lines(task), summary(task),
        text_from_obj(fault_new_error_code(fault)), error_info(task, from_host), operands_of(fault),
        fault->cause.type == TYPE_LIST ? value_retain(list_at(fault->cause.list, 0)) : value_int(0),
        from_host);
}

static void add_host_code(Tcl_Interp *interp, const List *report)
{
    if (report->length > REPORT_HOST_CODE && report->items[REPORT_HOST_CODE].type == TYPE_STR) {
        Tcl_Obj *const options = Tcl_NewStringObj("-code error -level 0 -hostcode", -1);
        Tcl_ListObjAppendElement(NULL, options, report->items[REPORT_HOST_CODE].text);
        Tcl_SetReturnOptions(interp, options);
    }
}

int report_to_interp(const Task *task, TAKEN Value hint)
{
    Tcl_Interp *const interp = task->machine->runtime->interp;
    const Value *const parts = task->outcome.list->items;
    /* The host's own message is gone if it stopped the task from the event loop. */
    if (task->stopped_by != LIMIT_HOST || Tcl_GetStringResult(interp)[0] == '\0') {
        Tcl_ResetResult(interp);
        add_host_code(interp, task->outcome.list);
        Tcl_AppendResult(interp, text_bytes(parts[REPORT_SUMMARY].text),
                         hint.type == TYPE_STR ? text_bytes(hint.text) : "", (char *)NULL);
        Tcl_SetObjErrorCode(interp, parts[REPORT_ERROR_CODE].text);
    }
    value_release(hint);
    Tcl_AppendObjToErrorInfo(interp, parts[REPORT_ERROR_INFO].text);
    return TCL_ERROR;
}
