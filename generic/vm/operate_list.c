/* The instructions that make lists and maps, and scatter lists. */
#include "vm/operate.h"

#include "value/map.h"
#include "vm/edit.h"

/* Refuses a longer list for a property now, rather than after copying it. */
static COLD bool may_lengthen(Task *task, const Instruction *at, Value list)
{
    return edit_find_property(task, at, list) == NULL ||
           memory_cap_may_keep(task, footprint_of(list));
}

bool operate_check_splice(Task *task, Value list)
{
    return list.type == TYPE_LIST || REFUSE_MISMATCH(&task->meter, fault_expect(TYPE_LIST), list,
                                                     "\"@\" needs a list, not %t", list);
}

static void push_parts(List *list, Value *parts, int32_t count, int32_t splices)
{
    for (int32_t i = 0; i < count; i++) {
        if ((splices >> i & 1) == 0) {
            list_push(list, value_take(&parts[i]));
            continue;
        }
        list_push_range(list, parts[i].list, 0, parts[i].list->length);
    }
}

/* As on the server, a list of one part is never too heavy. */
static ALWAYS_INLINE Value weighed(Meter *meter, TAKEN Value list, int64_t nested, int32_t count)
{
    if (nested == 0 || value_failed(list)) {
        return list;
    }
    weight_set_nested(list, nested);
    return LIKELY(SCALAR_WEIGHT + weight_guess(list) <= meter->sizes.list_weight) || count == 1
               ? list
               : value_if(weight_check(meter, list), list);
}

/* So that `stack = {item, @stack}` makes no copy. */
static bool prepend(Task *task, const Instruction *at, Value item, TAKEN Value list)
{
    Meter *const meter = &task->meter;
    Edit edit;
    edit_begin(&edit, task, at, list);
    const Gain gain = weight_begin_gain(meter, *edit.value, weight_guess(item), 1);
    const bool done = list_insert(meter, edit.value, 0, value_retain(item));
    return edit_end(&edit, task, at, weight_end_gain(meter, edit.value, gain, done));
}

static NEVER_INLINE bool build_list(Task *task, const Instruction *at, Value *parts)
{
    Meter *const meter = &task->meter;
    const int32_t splices = instruction_extra(at);
    int64_t length = 0;
    int64_t nested = 0;
    for (int32_t i = 0; i < at->c; i++) {
        const bool is_splice = (splices >> i & 1) != 0;
        if (is_splice && !operate_check_splice(task, parts[i])) {
            return false;
        }
        length += is_splice ? parts[i].list->length : 1;
        nested += is_splice ? parts[i].list->nested : weight_guess(parts[i]);
    }
    if (at->c == 2 && splices == 2 && parts[1].list->references <= 2 &&
        !memory_cap_is_reached(task)) {
        return prepend(task, at, parts[0], value_take(&parts[1]));
    }
    if ((splices & 1) == 0) {
        const Value list = list_new(meter, length);
        if (!value_failed(list)) {
            push_parts(list.list, parts, at->c, splices);
        }
        return operate_deliver(task->frame, at, weighed(meter, list, nested, at->c));
    }
    if (memory_cap_is_reached(task) && length > parts[0].list->length &&
        !may_lengthen(task, at, parts[0])) {
        return false;
    }
    Edit edit;
    edit_begin(&edit, task, at, value_take(&parts[0]));
    const int64_t extra = length - edit.value->list->length;
    const Gain gain =
        weight_begin_gain(meter, *edit.value, nested - edit.value->list->nested, extra);
    const bool done = meter_spend(meter, extra) && list_reserve(meter, edit.value, extra);
    if (done) {
        push_parts(edit.value->list, parts + 1, at->c - 1, splices >> 1);
    }
    return edit_end(&edit, task, at, weight_end_gain(meter, edit.value, gain, done));
}

Value operate_gather(Meter *meter, Value *parts, int32_t count)
{
    const Value list = list_new(meter, count);
    int64_t nested = 0;
    for (int32_t i = 0; i < count; i++) {
        nested += weight_guess(parts[i]);
        if (value_failed(list)) {
            value_release(value_take(&parts[i]));
        } else {
            list_push(list.list, value_take(&parts[i]));
        }
    }
    return weighed(meter, list, nested, count);
}

bool operate_list(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    Value *const parts = frame_register(frame, at->b);
    if (LIKELY(instruction_extra(at) == 0)) {
        return operate_deliver(frame, at, operate_gather(&task->meter, parts, at->c));
    }
    if (at->c == 1 && parts->type == TYPE_LIST) {
        return operate_deliver(frame, at, value_take(parts));
    }
    const bool done = build_list(task, at, parts);
    /* A batch of a long list lands where its first part was. */
    const Register first = done && at->a == at->b ? at->b + REGISTER_SIZE : at->b;
    frame_clear(frame, first, at->b + at->c * REGISTER_SIZE);
    return done;
}

static bool append_weighed(Meter *meter, Value *list, Value item)
{
    const Gain gain = weight_begin_gain(meter, *list, weight_guess(item), 1);
    return weight_end_gain(meter, list, gain, list_append(meter, list, value_retain(item)));
}

bool operate_append(Task *task, const Instruction *at)
{
    if (memory_cap_is_reached(task) &&
        !may_lengthen(task, at, *frame_register(task->frame, at->b))) {
        return false;
    }
    const Value item = frame_take(task->frame, at->c);
    Edit edit;
    edit_begin(&edit, task, at, frame_take(task->frame, at->b));
    const bool done =
        operate_check_splice(task, *edit.value) && append_weighed(&task->meter, edit.value, item);
    value_release(item);
    return edit_end(&edit, task, at, done);
}

static bool put_weighed(Meter *meter, Value *map, Value key, Value value)
{
    const Gain gain = weight_begin_gain(meter, *map, weight_guess(key) + weight_guess(value), 1);
    return weight_end_gain(meter, map, gain, map_put(meter, map, key, value_retain(value)));
}

bool operate_map_put(Task *task, const Instruction *at)
{
    Meter *const meter = &task->meter;
    Value *const map = frame_register(task->frame, at->a);
    const Value key = frame_take(task->frame, at->b);
    const Value value = frame_take(task->frame, at->c);
    const bool done = (map->type == TYPE_MAP || REFUSE(meter, E_TYPE, "an earlier entry failed")) &&
                      map_accepts_key(meter, key) && put_weighed(meter, map, key, value);
    value_release(key);
    value_release(value);
    return done;
}

static COLD void refuse_count(Meter *meter, const ScatterShape *shape, Tcl_Size length)
{
    const char *const format = shape->has_rest ? "a list of length %v is scattered into at least %v"
                               : shape->optional > 0
                                   ? "a list of length %v is scattered into %v to %v"
                                   : "a list of length %v is scattered into exactly %v";
    RAISE(meter, E_ARGS, format, value_int(length), value_int(shape->required),
          value_int(shape->required + shape->optional));
}

/* As in the statement `{head, @queue} = queue`, which need make no copy. */
static bool is_own_rest(Frame *frame, const Instruction *at, const ScatterTarget *rest)
{
    return at->a != 0 &&
           value_is_same(*frame_register(frame, rest->variable), *frame_register(frame, at->b));
}

const Landing *operate_scatter(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    const Scatter *const scatter = &frame->program->scatters.items[at->c];
    const Value source = *frame_register(frame, at->b);
    ScatterDeal deal;
    if (source.type != TYPE_LIST) {
        RAISE_MISMATCH(&task->meter, fault_expect(TYPE_LIST), source, "cannot scatter %t", source);
        return NULL;
    }
    if (!scatter_deal(&scatter->shape, source.list->length, &deal)) {
        refuse_count(&task->meter, &scatter->shape, source.list->length);
        return NULL;
    }
    const Landing *landing = NULL;
    Tcl_Size next = 0;
    for (Tcl_Size i = 0; i < scatter->count; i++) {
        const ScatterTarget *const target = &scatter->targets[i];
        const Tcl_Size count = scatter_take(&deal, target->kind);
        if (target->kind == TARGET_REST && i + 1 == scatter->count &&
            is_own_rest(frame, at, target)) {
            frame_use_up(frame, at->b);
            if (!list_keep_range(&task->meter, frame_register(frame, target->variable), next,
                                 count)) {
                return NULL;
            }
        } else if (target->kind == TARGET_REST) {
            const Value rest = list_slice(&task->meter, source.list, next, count);
            if (value_failed(rest)) {
                return NULL;
            }
            frame_store(frame, frame_register(frame, target->variable), rest);
        } else if (count > 0) {
            frame_store(frame, frame_register(frame, target->variable),
                        value_retain(list_at(source.list, next)));
        } else if (landing == NULL && target->fallback.index != 0) {
            landing = &target->fallback;
        }
        next += count;
    }
    return landing == NULL ? &scatter->done : landing;
}
