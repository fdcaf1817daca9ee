#include "vm/traceback.h"

#include "value/list.h"
#include "value/map.h"
#include "vm/report.h"

bool traceback_append_variables(Meter *meter, Value *entry, Value pairs)
{
    Value map = map_new();
    bool added = true;
    for (Tcl_Size i = 0; i < pairs.list->length && added; i++) {
        const List *const pair = pairs.list->items[i].list;
        added =
            pair->length < 2 || map_put(meter, &map, pair->items[0], value_retain(pair->items[1]));
    }
    added = added && list_append(meter, entry, value_retain(map));
    value_release(map);
    return added;
}

/* Spends nothing, since a report is also made when the task has nothing left. */
static Value with_variables(const Task *task, Frame *frame, TAKEN Value entry)
{
    Meter meter;
    meter_init_unlimited(&meter, &task->machine->runtime->commons);
    const Value pairs = frame_variables(task, frame, PREDEFINED_COUNT);
    (void)traceback_append_variables(&meter, &entry, pairs);
    value_release(pairs);
    fault_clear(&meter.fault);
    return entry;
}

Value traceback_stack(const Task *task, const Frame *last)
{
    const Value stack = report_stack(task, true, last, true);
    Value *entry = stack.list->items;
    for (Frame *frame = task->frame; task->machine->reports_variables && frame != last->caller;
         frame = frame->caller) {
        *entry = with_variables(task, frame, *entry);
        entry += frame->then != NULL && frame->function != NAME_ABSENT && frame != last ? 2 : 1;
    }
    return stack;
}
