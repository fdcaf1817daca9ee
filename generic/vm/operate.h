/*
 * The instructions that work on data, in full. The interpreter loop has fast paths for the common
 * cases and calls these for the rest. Each gives false, with a fault, if the instruction fails.
 */
#ifndef MOO_OPERATE_H
#define MOO_OPERATE_H

#include "value/arithmetic.h"
#include "value/weight.h"
#include "vm/task.h"

/* Stores a result in register A, unless it is VALUE_FAILED. */
static inline bool operate_deliver(Frame *frame, const Instruction *at, TAKEN Value result)
{
    if (value_failed(result)) {
        return false;
    }
    frame_store(frame, frame_register(frame, at->a), result);
    return true;
}

static ALWAYS_INLINE bool operate_is_element(const Value *list, const Value *index)
{
    return list->type == TYPE_LIST && index->type == TYPE_INT &&
           (uint64_t)index->integer - 1 < (uint64_t)list->list->length;
}

/* Moves `count` temporaries into a new list. They are used up even if that fails. */
Value operate_gather(Meter *meter, Value *parts, int32_t count);

/* The same if it is sure to succeed at once; else TYPE_NONE, and nothing is moved. */
static ALWAYS_INLINE Value operate_gather_quickly(Meter *meter, Value *parts, int32_t count)
{
    int64_t nested = 0;
    for (int32_t i = 0; i < count; i++) {
        nested += weight_guess(parts[i]);
    }
    const bool fits =
        count <= meter->sizes.list && meter->credit > 0 &&
        COLLECTION_WEIGHT + (int64_t)count * SCALAR_WEIGHT + nested <= meter->sizes.list_weight;
    List *const block = LIKELY(fits) ? list_spare_block(meter->spares, count) : NULL;
    if (UNLIKELY(block == NULL)) {
        return VALUE_NONE;
    }
    const Value list = list_start(block, count);
    meter_note(meter, list_bytes(count));
    weight_set_nested(list, nested);
    block->length = count;
    for (int32_t i = 0; i < count; i++) {
        value_put(&block->items[i], value_take(&parts[i]));
    }
    return list;
}

bool operate_unassigned(Task *task, const Instruction *at);
bool operate_arithmetic(Task *task, const Instruction *at, Arithmetic operation, TAKEN Value right);
bool operate_join(Task *task, const Instruction *at, TAKEN Value right);
bool operate_unary(Task *task, const Instruction *at);
bool operate_in(Task *task, const Instruction *at);

/* Whether B is in that relation to `right`, as 1 or 0; or VALUE_FAILED. */
Value operate_compare(Task *task, const Instruction *at, Relation relation, TAKEN Value right);

bool operate_index(Task *task, const Instruction *at, TAKEN Value key);
bool operate_range(Task *task, const Instruction *at);
bool operate_set_index(Task *task, const Instruction *at);
bool operate_set_path(Task *task, const Instruction *at);
bool operate_check_splice(Task *task, Value list);
bool operate_list(Task *task, const Instruction *at);
bool operate_append(Task *task, const Instruction *at);
bool operate_map_put(Task *task, const Instruction *at);

/* Gives where to go on, or NULL. */
const Landing *operate_scatter(Task *task, const Instruction *at);

bool operate_bad_range(Task *task, const Instruction *at);
bool operate_check_each(Task *task, Value sequence);

/* The next element of the string or map in `state[0]`; TYPE_NONE at the end. */
Value operate_each_next(Task *task, Value *state);
Value operate_each_key(const Value *state);

#endif
