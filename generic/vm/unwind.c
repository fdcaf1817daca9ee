#include "vm/unwind.h"

#include "value/compare.h"
#include "value/list.h"
#include "vm/anonymity.h"
#include "vm/call_verb.h"
#include "vm/hooks.h"
#include "vm/report.h"

/* Anybody may come to catch an error, so its stack shows nobody an anonymous object. */
static Value veiled(const Task *task, TAKEN Value report)
{
    anonymity_veil_stack(task->machine->world, NOTHING, report.list->items[REPORT_STACK]);
    return report;
}

enum {
    STACK_ENTRY_BYTES = sizeof(List) + 6 * sizeof(Value)
};

static Flow abort_task(Task *task)
{
    task->stopped_by = task->meter.fault.limit;
    value_store(&task->outcome, veiled(task, report_uncaught(task)));
    fault_clear(&task->meter.fault);
    while (task->frame->caller != NULL) {
        call_verb_abandon(task);
    }
    return FLOW_ABORTED;
}

/* An operand that is a variable stands for a value that nobody wants. */
static void replace_operand(Frame *frame, Register operand, TAKEN Value code)
{
    if (operand >= frame->program->first_temporary) {
        value_store(frame_register(frame, operand), code);
    } else {
        value_release(code);
    }
}

/* Without the `d` flag, the error is the failed instruction's result and the code goes on. */
static Flow yield_error(Task *task)
{
    Frame *const frame = task->frame;
    const Instruction *const at = frame->at;
    const Value code = value_retain(task->meter.fault.code);
    fault_clear(&task->meter.fault);
    switch (instruction_opcode(at)) {
    case OP_RANGE_BEGIN:
    case OP_EACH_BEGIN:
    case OP_FORK:
        value_release(code);
        frame->at += at->a;
        frame->mark -= instruction_extra(at);
        break;
    case OP_SCATTER:
        replace_operand(frame, at->b, code);
        frame_land(frame, frame->program->scatters.items[at->c].done);
        break;
    case OP_SET_PROPERTY:
        value_release(code);
        frame->at++;
        break;
    default:
        value_store(frame_register(frame, at->a), code);
        frame->at++;
        break;
    }
    return FLOW_RUN;
}

typedef enum {
    SEARCH_CATCHES,
    SEARCH_FINALLY_TOO
} SearchFor;

/* The innermost handler in one frame for a code. A limit hit on the way is left in the meter. */
static const Handler *find_handler(Task *task, Frame *frame, Value code, SearchFor wanted)
{
    const Program *const program = frame->program;
    const Tcl_Size index = (Tcl_Size)(frame->at - program->code.items);
    for (Tcl_Size i = 0; i < program->handlers.count; i++) {
        const Handler *const handler = &program->handlers.items[i];
        if (index < handler->first || index >= handler->end ||
            (handler->kind == HANDLER_FINALLY && wanted == SEARCH_CATCHES)) {
            continue;
        }
        if (handler->kind == HANDLER_FORK) {
            return NULL;
        }
        const Value codes = handler->codes_register == NO_REGISTER
                                ? handler->codes
                                : *frame_register(frame, handler->codes_register);
        const Value position = codes.type == TYPE_LIST
                                   ? compare_position(&task->meter, code, codes, false)
                                   : value_int(1);
        if (value_failed(position) || position.integer != 0) {
            return value_failed(position) ? NULL : handler;
        }
    }
    return NULL;
}

static bool is_stopped(const Task *task)
{
    return task->meter.fault.limit != LIMIT_NONE;
}

static Flow enter_handler(Frame *frame, const Handler *handler, TAKEN Value result)
{
    frame_clear(frame, handler->first_dead, frame->program->register_bytes);
    if (handler->kind == HANDLER_IGNORE) {
        value_release(result);
    } else {
        frame_store(frame, frame_register(frame, handler->result), result);
    }
    frame_land(frame, handler->landing);
    return FLOW_RUN;
}

Flow unwind_error(Task *task, TAKEN Value report)
{
    const Value code = report.list->items[REPORT_CODE];
    for (;;) {
        const Handler *const handler = find_handler(task, task->frame, code, SEARCH_FINALLY_TOO);
        if (is_stopped(task)) {
            value_release(report);
            return abort_task(task);
        }
        if (handler != NULL) {
            const Value result = value_retain(handler->kind == HANDLER_CODE ? code : report);
            value_release(report);
            return enter_handler(task->frame, handler, result);
        }
        if (task->frame->caller == NULL) {
            value_store(&task->outcome, report);
            return FLOW_ABORTED;
        }
        call_verb_abandon(task);
    }
}

static const Frame *find_catcher(Task *task, Value code)
{
    Frame *frame = task->frame;
    while (frame != NULL && !is_stopped(task) &&
           find_handler(task, frame, code, SEARCH_CATCHES) == NULL) {
        frame = frame->caller;
    }
    return frame;
}

static Flow raise_code(Task *task, Value code)
{
    /* The commonest case needs no message and no traceback. */
    const Handler *const nearest = find_handler(task, task->frame, code, SEARCH_FINALLY_TOO);
    if (nearest != NULL && nearest->kind <= HANDLER_CODE) {
        fault_clear(&task->meter.fault);
        return enter_handler(task->frame, nearest, value_retain(code));
    }
    const Frame *const catcher = find_catcher(task, code);
    if (is_stopped(task)) {
        return abort_task(task);
    }
    const Value report =
        veiled(task, catcher == NULL ? report_uncaught(task) : report_caught(task, catcher));
    const Value *const parts = report.list->items;
    meter_note(&task->meter, (size_t)text_size(parts[REPORT_MESSAGE].text) +
                                 (size_t)parts[REPORT_STACK].list->length * STACK_ENTRY_BYTES);
    fault_clear(&task->meter.fault);
    const Flow verdict =
        catcher == NULL && task->machine->is_observed ? hooks_uncaught(task, report) : FLOW_RUN;
    if (verdict != FLOW_RUN) {
        value_release(report);
        return verdict;
    }
    return unwind_error(task, report);
}

Flow unwind_fault(Task *task)
{
    /* On the server the ticks would have run out before the error. */
    const Program *const program = task->frame->program;
    if (is_stopped(task) || (task->fuel <= 0 && !task_refuel(task)) ||
        !meter_spend(&task->meter,
                     program->handlers.count + program->register_bytes / REGISTER_SIZE)) {
        return abort_task(task);
    }
    if (!program->raises_errors) {
        return yield_error(task);
    }
    const Value code = value_retain(task->meter.fault.code);
    const Flow flow = raise_code(task, code);
    value_release(code);
    return flow;
}
