/* Operators, indexing and loops. */
#include "vm/operate.h"

#include "value/compare.h"
#include "value/index.h"
#include "value/list.h"
#include "value/map.h"
#include "vm/edit.h"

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
    edit_begin(&edit, task, at, frame_take(task->frame, at->b));
    const bool done =
        operation == ARITHMETIC_ADD && edit.value->type == TYPE_STR && right.type == TYPE_STR
            ? text_append(&task->meter, edit.value, right.text)
            : arithmetic_apply(&task->meter, operation, edit.value, right);
    frame_release(task->frame, right);
    return edit_end(&edit, task, at, done);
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
    edit_begin(&edit, task, at, list);
    return edit_end(&edit, task, at, list_keep_range(&task->meter, edit.value, first, count));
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
    edit_begin(&edit, task, at, frame_take(task->frame, at->a));
    return edit_end(&edit, task, at, index_set_weighed(&task->meter, edit.value, path, item));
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
