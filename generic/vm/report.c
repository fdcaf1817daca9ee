#include "vm/report.h"

#include "value/excerpt.h"
#include "value/list.h"

static const Origin *origin_of(const Frame *frame)
{
    return program_origin(frame->program, frame->at);
}

static Value stack_down_to(const Task *task, const Frame *last)
{
    ARRAY(Value) entries = {0};
    for (const Frame *frame = task->frame; frame != last->caller; frame = frame->caller) {
        const Value entry = LIST_OF(value_retain(frame->receiver), value_retain(frame->verb),
                                    value_obj(frame->programmer), value_obj(frame->definer),
                                    value_obj(frame->player), value_int(origin_of(frame)->line));
        ARRAY_PUSH(entries, entry);
    }
    const Value stack = list_of(entries.count, entries.items);
    free(entries.items);
    return stack;
}

Value report_caught(const Task *task, const Frame *catcher)
{
    const Fault *const fault = &task->meter.fault;
    return LIST_OF(value_retain(fault->code), fault_message(&task->meter), fault_datum(fault),
                   stack_down_to(task, catcher));
}

static void add_place(Builder *out, const Frame *frame)
{
    const char *const source = text_bytes(frame->program->source.text);
    builder_add_c(out, "line ");
    builder_add_int(out, excerpt_position(source, origin_of(frame)->offset).line);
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

static Value error_info(const Task *task)
{
    Builder out;
    builder_init(&out, NULL);
    excerpt_add(&out, text_bytes(task->frame->program->source.text),
                origin_of(task->frame)->offset);
    for (const Frame *frame = task->frame; frame != NULL; frame = frame->caller) {
        builder_add_c(&out, frame == task->frame ? "\n    (MOO " : "\n    (called from ");
        add_place(&out, frame);
        builder_add_c(&out, ")");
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
    return LIST_OF(value_retain(fault->code), fault_message(&task->meter), fault_datum(fault),
                   stack_down_to(task, task->bottom), summary(task),
                   text_from_obj(fault_new_error_code(fault)), error_info(task),
                   operands_of(fault));
}

int report_to_interp(const Task *task, TAKEN Value hint)
{
    Tcl_Interp *const interp = task->machine->runtime->interp;
    const Value *const parts = task->outcome.list->items;
    if (task->stopped_by != LIMIT_HOST) {
        Tcl_ResetResult(interp);
        Tcl_AppendResult(interp, text_bytes(parts[REPORT_SUMMARY].text),
                         hint.type == TYPE_STR ? text_bytes(hint.text) : "", (char *)NULL);
        Tcl_SetObjErrorCode(interp, parts[REPORT_ERROR_CODE].text);
    }
    value_release(hint);
    Tcl_AppendObjToErrorInfo(interp, parts[REPORT_ERROR_INFO].text);
    return TCL_ERROR;
}
