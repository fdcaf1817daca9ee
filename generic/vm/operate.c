#include "vm/operate.h"

#include "value/compare.h"
#include "value/index.h"
#include "value/list.h"
#include "value/map.h"
#include "value/weight.h"
#include "vm/memory_cap.h"
#include "vm/property_access.h"

/* The property that holds the subject, if the next instruction is to store the result there. */
static ALWAYS_INLINE Value *find_property(Task *task, const Instruction *at, Value subject)
{
    const Opcode next = instruction_opcode(at + 1);
    const bool is_stored = (next == OP_SET_PROPERTY || next == OP_SET_PROPERTY_KEEPING) &&
                           at[1].a == at->a &&
                           task_ticks_left(task) + task->frame->mark > instruction_extra(at + 1);
    return is_stored && value_is_counted(subject) ? property_access_find_home(task, at + 1, subject)
                                                  : NULL;
}

static ALWAYS_INLINE Value *find_home(Task *task, const Instruction *at, Value subject)
{
    Frame *const frame = task->frame;
    if (at->a < frame->program->first_temporary) {
        Value *const variable = frame_register(frame, at->a);
        return value_is_same(*variable, subject) ? variable : NULL;
    }
    /* In a full world, the store has to be able to refuse the result. */
    return memory_cap_is_reached(task) ? NULL : find_property(task, at, subject);
}

Value *operate_find_home(Task *task, const Instruction *at, Value subject)
{
    return find_home(task, at, subject);
}

/* Refuses a longer list for a property now, rather than after copying it. */
static COLD bool may_lengthen(Task *task, const Instruction *at, Value list)
{
    return find_property(task, at, list) == NULL || memory_cap_may_keep(task, footprint_of(list));
}

/* The value that an instruction makes its result of. */
typedef struct {
    Value own;
    Value *value; /* `&own`, or its home */
} Edit;

static ALWAYS_INLINE void begin_edit(Edit *edit, Task *task, const Instruction *at,
                                     TAKEN Value subject)
{
    edit->own = subject;
    edit->value = find_home(task, at, subject);
    if (edit->value == NULL) {
        edit->value = &edit->own;
    } else {
        value_release(value_take(&edit->own));
    }
}

static ALWAYS_INLINE bool end_edit(Edit *edit, Task *task, const Instruction *at, bool succeeded)
{
    if (succeeded) {
        frame_store(task->frame, frame_register(task->frame, at->a), value_retain(*edit->value));
    }
    frame_release(task->frame, edit->own);
    return succeeded;
}

/* Delivers a result that was computed from two operands, which are then released. */
static ALWAYS_INLINE bool deliver_from(Task *task, const Instruction *at, TAKEN Value result,
                                       TAKEN Value left, TAKEN Value right)
{
    frame_release(task->frame, left);
    frame_release(task->frame, right);
    return operate_deliver(task->frame, at, result);
}

bool operate_unassigned(Task *task, const Instruction *at)
{
    const Frame *const frame = task->frame;
    const Value name =
        text_from_c(frame->program->variable_names.entries.items[at->b / REGISTER_SIZE].spelling);
    fault_missing(&task->meter, E_VARNF, value_obj(NOTHING), name);
    value_release(name);
    return false;
}

bool operate_arithmetic(Task *task, const Instruction *at, Arithmetic operation, TAKEN Value right)
{
    Edit edit;
    begin_edit(&edit, task, at, frame_take(task->frame, at->b));
    const bool done =
        operation == ARITHMETIC_ADD && edit.value->type == TYPE_STR && right.type == TYPE_STR
            ? text_append(&task->meter, edit.value, right.text)
            : arithmetic_apply(&task->meter, operation, edit.value, right);
    frame_release(task->frame, right);
    return end_edit(&edit, task, at, done);
}

bool operate_join(Task *task, const Instruction *at, TAKEN Value right)
{
    Frame *const frame = task->frame;
    const Value *const left = frame_register(frame, at->b);
    const Value name = left->type == TYPE_STR && right.type == TYPE_STR
                           ? joined_names_get(&task->machine->runtime->joined_names, &task->meter,
                                              left->text, right.text)
                           : VALUE_NONE;
    if (UNLIKELY(name.type == TYPE_NONE)) {
        return operate_arithmetic(task, at, ARITHMETIC_ADD, right);
    }
    frame_store(frame, frame_register(frame, at->a), value_retain(name));
    frame_use_up(frame, at->b);
    frame_release(frame, right);
    return true;
}

bool operate_unary(Task *task, const Instruction *at)
{
    const Value operand = frame_take(task->frame, at->b);
    const Value result = instruction_opcode(at) == OP_NEGATE
                             ? arithmetic_negate(&task->meter, operand)
                             : arithmetic_complement(&task->meter, operand);
    return deliver_from(task, at, result, operand, VALUE_NONE);
}

bool operate_in(Task *task, const Instruction *at)
{
    const Value item = frame_take(task->frame, at->b);
    const Value container = frame_take(task->frame, at->c);
    return deliver_from(task, at, compare_in(&task->meter, item, container), item, container);
}

Value operate_compare(Task *task, const Instruction *at, Relation relation, TAKEN Value right)
{
    const Value left = frame_take(task->frame, at->b);
    const bool is_equality = relation_is_equality(relation);
    const Value found = is_equality ? compare_equal(&task->meter, left, right, false)
                                    : compare_order(&task->meter, left, right);
    frame_release(task->frame, left);
    frame_release(task->frame, right);
    if (value_failed(found)) {
        return found;
    }
    const int64_t order = is_equality ? !found.integer : found.integer;
    return value_int(relation_holds(relation, order, 0));
}

bool operate_index(Task *task, const Instruction *at, TAKEN Value key)
{
    const Value container = frame_take(task->frame, at->b);
    return deliver_from(task, at, index_get(&task->meter, container, key), container, key);
}

/* Whether a range is of at least one element, and all of them are there. */
static bool is_inside(const List *list, const Value range[2])
{
    return range[0].type == TYPE_INT && range[1].type == TYPE_INT && range[0].integer >= 1 &&
           range[0].integer <= range[1].integer && range[1].integer <= list->length;
}

/* So that `queue = queue[2..$]` makes no copy. */
static bool trim(Task *task, const Instruction *at, TAKEN Value list, const Value range[2])
{
    const Tcl_Size first = (Tcl_Size)range[0].integer - 1;
    const Tcl_Size count = (Tcl_Size)range[1].integer - first;
    Edit edit;
    begin_edit(&edit, task, at, list);
    return end_edit(&edit, task, at, list_keep_range(&task->meter, edit.value, first, count));
}

bool operate_range(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    const Value container = frame_take(frame, at->b);
    const Value *const range = frame_register(frame, at->c);
    if (container.type == TYPE_LIST && container.list->references <= 2 &&
        is_inside(container.list, range)) {
        return trim(task, at, container, range);
    }
    const Value result = index_get_range(&task->meter, container, range[0], range[1]);
    frame_clear(frame, at->c, at->c + 2 * REGISTER_SIZE);
    return deliver_from(task, at, result, container, VALUE_NONE);
}

static bool set_within(Task *task, const Instruction *at, IndexPath path, Value item)
{
    Edit edit;
    begin_edit(&edit, task, at, frame_take(task->frame, at->a));
    return end_edit(&edit, task, at, index_set_weighed(&task->meter, edit.value, path, item));
}

bool operate_set_index(Task *task, const Instruction *at)
{
    const Value key = frame_take(task->frame, at->b);
    const Value item = frame_take(task->frame, at->c);
    const bool done = set_within(task, at, (IndexPath){&key, 1, false}, item);
    frame_release(task->frame, key);
    frame_release(task->frame, item);
    return done;
}

/* The end of a path through lists that can all be edited as they stand; else NULL. */
static Value *editable_element(Value *container, const Value *keys, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        if (!operate_is_element(container, &keys[i]) || !list_is_editable(container->list)) {
            return NULL;
        }
        container = &container->list->items[keys[i].integer - 1];
    }
    return container;
}

bool operate_set_path(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    const bool is_range = instruction_extra(at) != 0;
    const Value *const keys = frame_register(frame, at->b);
    const Register item = at->b + (at->c + (is_range ? 2 : 0)) * REGISTER_SIZE;
    /* What DESCEND found would make every level look shared. */
    frame_clear(frame, item + REGISTER_SIZE, item + (at->c + is_range) * REGISTER_SIZE);
    Value *const element =
        is_range ? NULL : editable_element(frame_register(frame, at->a), keys, at->c);
    if (element != NULL) {
        frame_store(frame, element, value_take(frame_register(frame, item)));
        return true;
    }
    const IndexPath path = {keys, at->c, is_range};
    const bool done = set_within(task, at, path, *frame_register(frame, item));
    frame_clear(frame, at->b, item + REGISTER_SIZE);
    return done;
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
    begin_edit(&edit, task, at, list);
    const Gain gain = weight_begin_gain(meter, *edit.value, weight_guess(item), 1);
    const bool done = list_insert(meter, edit.value, 0, value_retain(item));
    return end_edit(&edit, task, at, weight_end_gain(meter, edit.value, gain, done));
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
    begin_edit(&edit, task, at, value_take(&parts[0]));
    const int64_t extra = length - edit.value->list->length;
    const Gain gain =
        weight_begin_gain(meter, *edit.value, nested - edit.value->list->nested, extra);
    const bool done = meter_spend(meter, extra) && list_reserve(meter, edit.value, extra);
    if (done) {
        push_parts(edit.value->list, parts + 1, at->c - 1, splices >> 1);
    }
    return end_edit(&edit, task, at, weight_end_gain(meter, edit.value, gain, done));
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
    begin_edit(&edit, task, at, frame_take(task->frame, at->b));
    const bool done =
        operate_check_splice(task, *edit.value) && append_weighed(&task->meter, edit.value, item);
    value_release(item);
    return end_edit(&edit, task, at, done);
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

bool operate_bad_range(Task *task, const Instruction *at)
{
    static const Type counters[] = {TYPE_INT, TYPE_OBJ, TYPE_NONE};
    const Value *const range = frame_register(task->frame, at->b);
    return REFUSE_MISMATCH(&task->meter, counters,
                           range[range[1].type == TYPE_INT || range[1].type == TYPE_OBJ ? 0 : 1],
                           "cannot count from %t to %t", range[0], range[1]);
}

bool operate_check_each(Task *task, Value sequence)
{
    static const Type sequences[] = {TYPE_STR, TYPE_LIST, TYPE_MAP, TYPE_NONE};
    return value_is_collection(sequence) || sequence.type == TYPE_STR ||
           REFUSE_MISMATCH(&task->meter, sequences, sequence, "cannot loop over %t", sequence);
}

Value operate_each_next(Task *task, Value *state)
{
    const Tcl_Size index = (Tcl_Size)state[1].integer++;
    if (state->type == TYPE_MAP) {
        return index < map_length(state->map) ? value_retain(map_at(state->map, index)->value)
                                              : VALUE_NONE;
    }
    const Characters characters = text_characters(state->text);
    if (index >= characters.length) {
        return VALUE_NONE;
    }
    const Tcl_Size step = characters_step(&characters, index);
    state[1].integer = index + step;
    return text_slice(&task->meter, state->text, index, step);
}

Value operate_each_key(const Value *state)
{
    const Tcl_Size taken = (Tcl_Size)state[1].integer;
    if (state->type == TYPE_MAP) {
        return value_retain(map_at(state->map, taken - 1)->key);
    }
    if (state->type == TYPE_STR && taken >= 2) {
        const Characters characters = text_characters(state->text);
        return value_int(taken + 1 - characters_step(&characters, taken - 2));
    }
    return value_int(taken);
}
