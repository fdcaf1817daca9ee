/*
 * The interpreter loop. It holds only the fast paths: anything else is a call to operate.c, or
 * leaves the loop's registers in the task and comes back with a Flow.
 */
#include "value/index.h"
#include "value/list.h"
#include "value/map.h"
#include "vm/call_builtin.h"
#include "vm/call_site.h"
#include "vm/call_verb.h"
#include "vm/fork.h"
#include "vm/hooks.h"
#include "vm/memory_cap.h"
#include "vm/operate.h"
#include "vm/property_access.h"
#include "vm/unwind.h"
#include "vm/waif_access.h"

#include <math.h>

#define A frame_register(frame, at->a)
#define B frame_register(frame, at->b)
#define C frame_register(frame, at->c)
#define K ((const Value *)((const char *)frame->program->constants.items + at->c))
#define TAKE_C frame_take(frame, at->c)
#define TAKE_K value_retain(*K)

#ifdef __GNUC__
#define CASE(name) do_##name:
#define DISPATCH() goto *labels[at->head & 0xFF]
#define EXECUTE() goto *tables[WATCH_NOTHING][at->head & 0xFF]
#define WATCH(how) (labels = tables[how])
#else
#define CASE(name) case OP_##name:
#define DISPATCH() goto dispatch
#define EXECUTE() goto execute
#define WATCH(how) (watch = (how))
#endif

#define NEXT()      \
    do {            \
        at++;       \
        DISPATCH(); \
    } while (0)

/* Every loop jumps, so this is where running out of fuel is noticed. */
#define JUMP()                                               \
    do {                                                     \
        if (UNLIKELY((fuel -= instruction_extra(at)) < 0)) { \
            goto jump_without_fuel;                          \
        }                                                    \
        at += at->a;                                         \
        DISPATCH();                                          \
    } while (0)

#define JUMP_IF(condition) \
    do {                   \
        if (condition) {   \
            JUMP();        \
        }                  \
        NEXT();            \
    } while (0)

#define NEXT_IF(succeeded)       \
    do {                         \
        if (LIKELY(succeeded)) { \
            NEXT();              \
        }                        \
        goto failed;             \
    } while (0)

/* For an instruction that may edit a property for the store after it, if the ticks will last. */
#define EDIT(succeeded) NEXT_IF((task->fuel = fuel - frame->mark, succeeded))

#define YIELD(value)                  \
    do {                              \
        frame_store(frame, A, value); \
        NEXT();                       \
    } while (0)

#define SAVE(current_mark) \
    (frame->at = at, frame->mark = (current_mark), task->fuel = fuel - frame->mark)

#define TAKE_UP() (frame = task->frame, at = frame->at, fuel = task->fuel + frame->mark)

/* For an instruction whose effect outlasts the task: it must not run a tick too late. */
#define LEAVE_FOR(action)                                                           \
    do {                                                                            \
        SAVE(instruction_extra(at));                                                \
        flow = LIKELY(task->fuel > 0) || task_refuel(task) ? (action) : FLOW_FAULT; \
        goto resume;                                                                \
    } while (0)

/* The same, for the commonest. Each has its own dispatch, which the processor predicts apart. */
#define CALL(action)                                                                \
    do {                                                                            \
        SAVE(instruction_extra(at));                                                \
        flow = LIKELY(task->fuel > 0) || task_refuel(task) ? (action) : FLOW_FAULT; \
        if (UNLIKELY(flow != FLOW_RUN || task->machine->is_observed)) {             \
            goto resume;                                                            \
        }                                                                           \
        TAKE_UP();                                                                  \
        WATCH(WATCH_NOTHING);                                                       \
        DISPATCH();                                                                 \
    } while (0)

/* For the rare case in which an ordinary instruction calls a verb. */
#define LEAVE_IF(condition, function)                       \
    do {                                                    \
        if (UNLIKELY(condition)) {                          \
            SAVE(program_origin(frame->program, at)->mark); \
            flow = function(task, at);                      \
            goto resume;                                    \
        }                                                   \
    } while (0)

#define BOTH(tag, left, right) ((left)->type == (tag) && (right)->type == (tag))

#define ARITHMETIC_WITH(operand, take, name, is_safe, on_ints, on_floats)                    \
    {                                                                                        \
        const Value *const left = B;                                                         \
        const Value *const right = operand;                                                  \
        if (LIKELY(BOTH(TYPE_INT, left, right) && is_safe(left->integer, right->integer))) { \
            YIELD(value_int(on_ints(left->integer, right->integer)));                        \
        }                                                                                    \
        if (BOTH(TYPE_FLOAT, left, right) && isfinite(on_floats(left->real, right->real))) { \
            YIELD(value_float(on_floats(left->real, right->real)));                          \
        }                                                                                    \
        EDIT(operate_arithmetic(task, at, ARITHMETIC_##name, take));                         \
    }

#define ARITHMETIC(name, ...)                     \
    CASE(name)                                    \
    ARITHMETIC_WITH(C, TAKE_C, name, __VA_ARGS__) \
    CASE(name##_K) ARITHMETIC_WITH(K, TAKE_K, name, __VA_ARGS__)

#define ALWAYS(left, right) true
#define SMALL_AND_POSITIVE(left, right) ((((uint64_t)(left) | ((uint64_t)(right)-1)) >> 61) == 0)
#define PLUS(left, right) ((left) + (right))
#define MINUS(left, right) ((left) - (right))
#define TIMES(left, right) ((left) * (right))
#define OVER(left, right) ((left) / (right))
#define REMAINDER(left, right) ((left) % (right))
#define NO_FAST_PATH(left, right) NAN

#define BRANCH_WITH(operand, take, used, name, op)                                            \
    {                                                                                         \
        const Value *const left = B;                                                          \
        const Value *const right = operand;                                                   \
        if (LIKELY(BOTH(TYPE_INT, left, right))) {                                            \
            JUMP_IF(left->integer op right->integer);                                         \
        }                                                                                     \
        if (BOTH(TYPE_FLOAT, left, right)) {                                                  \
            JUMP_IF(left->real op right->real);                                               \
        }                                                                                     \
        const int equal =                                                                     \
            relation_is_equality(RELATION_##name) ? quick_equal(frame, at, right, used) : -1; \
        if (equal >= 0) {                                                                     \
            JUMP_IF(equal == (RELATION_##name == RELATION_EQUAL));                            \
        }                                                                                     \
        const Value holds = operate_compare(task, at, RELATION_##name, take);                 \
        if (value_failed(holds)) {                                                            \
            goto failed;                                                                      \
        }                                                                                     \
        JUMP_IF(holds.integer != 0);                                                          \
    }

#define BRANCH(name, op)                    \
    CASE(IF_##name)                         \
    BRANCH_WITH(C, TAKE_C, at->c, name, op) \
    CASE(IF_##name##_K) BRANCH_WITH(K, TAKE_K, NO_REGISTER, name, op)

#define INDEX_WITH(operand, take)                                                                \
    {                                                                                            \
        if (LIKELY(operate_is_element(B, operand))) {                                            \
            const Value item = value_retain(list_at(B->list, (Tcl_Size)(operand)->integer - 1)); \
            frame_use_up(frame, at->b);                                                          \
            YIELD(item);                                                                         \
        }                                                                                        \
        if (is_character(B, operand)) {                                                          \
            const int code = (unsigned char)B->text->bytes[(operand)->integer - 1];              \
            frame_use_up(frame, at->b);                                                          \
            YIELD(value_retain(task->meter.commons->characters[code]));                          \
        }                                                                                        \
        LEAVE_IF(B->type == TYPE_WAIF, waif_access_index);                                       \
        NEXT_IF(operate_index(task, at, take));                                                  \
    }

static ALWAYS_INLINE bool is_ascii(const Value *value)
{
    return value->type == TYPE_STR && text_is_ascii(value->text);
}

static ALWAYS_INLINE bool is_character(const Value *text, const Value *index)
{
    return is_ascii(text) && index->type == TYPE_INT &&
           (uint64_t)index->integer - 1 < (uint64_t)text->text->length;
}

/* -1 if it takes more than a glance. */
static ALWAYS_INLINE Tcl_Size known_length(const Value *value)
{
    return value->type == TYPE_LIST ? value->list->length
           : is_ascii(value)        ? value->text->length
                                    : -1;
}

/* Whether B equals `right`, which is in register `used` if in any; -1 if it takes more than a
 * glance. */
static ALWAYS_INLINE int quick_equal(Frame *frame, const Instruction *at, const Value *right,
                                     Register used)
{
    const Value *const left = B;
    if (left->type <= TYPE_ERR && right->type <= TYPE_ERR) {
        return left->type == right->type && left->integer == right->integer;
    }
    if (!is_ascii(left) || !is_ascii(right)) {
        return -1;
    }
    const Tcl_Size length = left->text->length;
    const bool begin_alike =
        length == right->text->length && text_fold((unsigned char)left->text->bytes[0]) ==
                                             text_fold((unsigned char)right->text->bytes[0]);
    if (begin_alike && length > 1) {
        return -1;
    }
    frame_use_up(frame, at->b);
    if (used != NO_REGISTER) {
        frame_use_up(frame, used);
    }
    return begin_alike;
}

static ALWAYS_INLINE bool is_true(const Value *value)
{
    if (LIKELY(value->type == TYPE_INT)) {
        return value->integer != 0;
    }
    const Tcl_Size length = known_length(value);
    return length >= 0 ? length > 0 : value_is_true(*value);
}

/* Reads a condition, and is done with it. */
static ALWAYS_INLINE bool test(Frame *frame, Register reg)
{
    const Value *const condition = frame_register(frame, reg);
    if (LIKELY(condition->type == TYPE_INT)) {
        return condition->integer != 0;
    }
    const bool truth = is_true(condition);
    frame_use_up(frame, reg);
    return truth;
}

/* The item must not be the list itself, which would then be shared. */
static ALWAYS_INLINE bool can_edit(const Value *list, const Value *item)
{
    return list_is_editable(list->list) && list != item;
}

/* A scatter that has only required targets, of a list that fits them and is held elsewhere. */
static ALWAYS_INLINE void unpack(Frame *frame, const Scatter *scatter, const List *list)
{
    const ScatterTarget *const targets = scatter->targets;
    const Tcl_Size count = scatter->count;
    for (Tcl_Size i = 0; i < count; i++) {
        frame_store(frame, frame_register(frame, targets[i].variable),
                    value_retain(list_at(list, i)));
    }
}

static Flow set_property(Task *task, const Instruction *at)
{
    if (!property_access_set(task, at)) {
        return FLOW_FAULT;
    }
    task->frame->at++;
    return FLOW_RUN;
}

static Flow end_finally(Task *task, TAKEN Value way_back)
{
    if (way_back.type != TYPE_INT) {
        return unwind_error(task, way_back);
    }
    const Tcl_Size call = (Tcl_Size)way_back.integer;
    frame_land(task->frame, (Landing){call + 1, task->frame->program->origins.items[call].mark});
    return FLOW_RUN;
}

static NEVER_INLINE Flow interpret(Task *task, Flow flow)
{
#ifdef __GNUC__
    /* The tables differ only in where they send the first instruction of a statement. */
    /* clang-format off */
    static const void *const tables[][2 * STATEMENT_BIT] = {
#define X(name) [OP_##name] = &&do_##name, [OP_##name + STATEMENT_BIT] = &&do_##name,
        [WATCH_NOTHING] = {MOO_OPCODES(X)},
#undef X
#define X(name) [OP_##name] = &&do_##name, [OP_##name + STATEMENT_BIT] = &&count_statement,
        [WATCH_COUNT] = {MOO_OPCODES(X)},
#undef X
#define X(name) [OP_##name] = &&do_##name, [OP_##name + STATEMENT_BIT] = &&tell_of_statement,
        [WATCH_TELL] = {MOO_OPCODES(X)},
#undef X
    };
    /* clang-format on */
    const void *const *labels = tables[WATCH_NOTHING];
#else
    Watch watch = WATCH_NOTHING;
#endif
    World *const world = task->machine->world;
    Frame *frame = NULL;
    const Instruction *at = NULL;
    int64_t fuel = 0; /* the task's fuel plus the current mark */

resume:
    while (UNLIKELY(flow != FLOW_RUN)) {
        if (flow != FLOW_FAULT) {
            return flow;
        }
        flow = unwind_fault(task);
    }
    TAKE_UP();
    if (UNLIKELY(task->machine->is_observed)) {
        WATCH(hooks_watch(task));
        DISPATCH();
    }
    WATCH(WATCH_NOTHING);
    DISPATCH();

count_statement:
    frame->counters[at - frame->program->code.items]++;
    EXECUTE();

tell_of_statement:
    SAVE(program_origin(frame->program, at)->mark);
    flow = hooks_statement(task);
    if (flow != FLOW_RUN) {
        goto resume;
    }
    WATCH(hooks_watch(task));
    EXECUTE();

failed:
    SAVE(program_origin(frame->program, at)->mark);
    flow = FLOW_FAULT;
    goto resume;

jump_without_fuel:
    SAVE(program_origin(frame->program, at)->mark - instruction_extra(at));
    flow = task_refuel(task) ? FLOW_RUN : FLOW_FAULT;
    frame->at += flow == FLOW_RUN ? at->a : 0;
    goto resume;

    /* clang-format off */
#ifndef __GNUC__
dispatch:
    if (watch == WATCH_COUNT && instruction_begins_statement(at)) {
        goto count_statement;
    }
    if (watch == WATCH_TELL && instruction_begins_statement(at)) {
        goto tell_of_statement;
    }
execute:
    switch (instruction_opcode(at))
#endif
    {
    CASE(LOAD) YIELD(TAKE_K);
    CASE(COPY) YIELD(value_retain(*B));
    CASE(MOVE) YIELD(value_take(B));
    CASE(CLEAR) {
        frame_clear(frame, at->a, at->b);
        NEXT();
    }
    CASE(CHECK) NEXT_IF(B->type != TYPE_NONE || operate_unassigned(task, at));
    CASE(LOAD_CHECKED) {
        if (LIKELY(B->type != TYPE_NONE)) {
            YIELD(value_retain(*B));
        }
        NEXT_IF(operate_unassigned(task, at));
    }

    ARITHMETIC(ADD, ALWAYS, wrapping_add, PLUS)
    ARITHMETIC(SUBTRACT, ALWAYS, wrapping_subtract, MINUS)
    ARITHMETIC(MULTIPLY, ALWAYS, wrapping_multiply, TIMES)
    ARITHMETIC(DIVIDE, SMALL_AND_POSITIVE, OVER, OVER)
    ARITHMETIC(MODULO, SMALL_AND_POSITIVE, REMAINDER, NO_FAST_PATH)
    CASE(ARITHMETIC) EDIT(operate_arithmetic(task, at, (Arithmetic)instruction_extra(at), TAKE_C));
    CASE(JOIN) NEXT_IF(operate_join(task, at, TAKE_C));
    CASE(JOIN_K) NEXT_IF(operate_join(task, at, TAKE_K));
    CASE(NEGATE)
    CASE(COMPLEMENT) NEXT_IF(operate_unary(task, at));
    CASE(NOT) YIELD(value_int(!test(frame, at->b)));
    CASE(COMPARE) {
        const Relation relation = (Relation)instruction_extra(at);
        if (BOTH(TYPE_INT, B, C)) {
            YIELD(value_int(relation_holds(relation, B->integer, C->integer)));
        }
        const int equal = relation_is_equality(relation) ? quick_equal(frame, at, C, at->c) : -1;
        if (equal >= 0) {
            YIELD(value_int(equal == (relation == RELATION_EQUAL)));
        }
        NEXT_IF(operate_deliver(frame, at, operate_compare(task, at, relation, TAKE_C)));
    }
    CASE(IN) NEXT_IF(operate_in(task, at));

    CASE(JUMP) JUMP();
    CASE(IF_TRUE) JUMP_IF(test(frame, at->b));
    CASE(IF_FALSE) JUMP_IF(!test(frame, at->b));
    CASE(OR)
    CASE(AND) {
        if (is_true(B) == (instruction_opcode(at) == OP_OR)) {
            JUMP();
        }
        frame_release(frame, value_take(B));
        NEXT();
    }
    BRANCH(LESS, <)
    BRANCH(EQUAL, ==)
    BRANCH(AT_MOST, <=)
    BRANCH(GREATER, >)
    BRANCH(UNEQUAL, !=)
    BRANCH(AT_LEAST, >=)

    CASE(RANGE_BEGIN) {
        const Value *const range = B;
        if (!BOTH(TYPE_INT, range, range + 1) && !BOTH(TYPE_OBJ, range, range + 1)) {
            NEXT_IF(operate_bad_range(task, at));
        }
        if (range[0].integer > range[1].integer) {
            JUMP();
        }
        frame_store(frame, C, range[0]);
        NEXT();
    }
    CASE(RANGE_NEXT) {
        Value *const range = B;
        if (UNLIKELY(range[0].integer >= range[1].integer)) {
            NEXT();
        }
        frame_store(frame, C, (Value){.integer = ++range->integer, .type = range->type});
        JUMP();
    }
    CASE(EACH_BEGIN) {
        Value *const state = B;
        frame_store(frame, &state[1], value_int(0));
        NEXT_IF(state->type == TYPE_LIST || operate_check_each(task, *state));
    }
    CASE(EACH_NEXT) {
        Value *const state = B;
        if (LIKELY(state->type == TYPE_LIST)) {
            if (state[1].integer >= state->list->length) {
                NEXT();
            }
            frame_store(frame, C, value_retain(list_at(state->list, (Tcl_Size)state[1].integer++)));
            JUMP();
        }
        const Value item = operate_each_next(task, state);
        if (item.type == TYPE_NONE || value_failed(item)) {
            NEXT_IF(item.type == TYPE_NONE);
        }
        frame_store(frame, C, item);
        JUMP();
    }
    CASE(EACH_KEY) YIELD(operate_each_key(B));

    CASE(INDEX) INDEX_WITH(C, TAKE_C)
    CASE(INDEX_K) INDEX_WITH(K, TAKE_K)
    CASE(DESCEND) {
        if (LIKELY(operate_is_element(B, C))) {
            YIELD(value_retain(list_at(B->list, (Tcl_Size)C->integer - 1)));
        }
        LEAVE_IF(B->type == TYPE_WAIF, waif_access_index);
        NEXT_IF(operate_deliver(frame, at, index_descend(&task->meter, *B, *C)));
    }
    CASE(RANGE) EDIT(operate_range(task, at));
    CASE(FIRST) NEXT_IF(operate_deliver(frame, at, index_first(&task->meter, *B)));
    CASE(LAST) {
        if (LIKELY(known_length(B) >= 0)) {
            YIELD(value_int(known_length(B)));
        }
        NEXT_IF(operate_deliver(frame, at, index_last(&task->meter, *B)));
    }
    CASE(SET_INDEX) {
        if (LIKELY(operate_is_element(A, B) && can_edit(A, C))) {
            frame_store(frame, &A->list->items[B->integer - 1], TAKE_C);
            NEXT();
        }
        LEAVE_IF(A->type == TYPE_WAIF, waif_access_assign);
        EDIT(operate_set_index(task, at));
    }
    CASE(SET_PATH) {
        LEAVE_IF(world->has_waifs && waif_access_is_on_path(frame, at), waif_access_assign);
        EDIT(operate_set_path(task, at));
    }

    CASE(CHECK_SPLICE) NEXT_IF(B->type == TYPE_LIST || operate_check_splice(task, *B));
    CASE(LIST) EDIT(operate_list(task, at));
    CASE(APPEND) {
        if (LIKELY(at->a == at->b && B->type == TYPE_LIST && can_edit(B, C) &&
                   B->list->length < B->list->capacity &&
                   weight_take_in(&task->meter, *B, *C))) {
            list_push(B->list, TAKE_C);
            NEXT();
        }
        EDIT(operate_append(task, at));
    }
    CASE(NEW_MAP) YIELD(map_noted(&task->meter));
    CASE(MAP_PUT) NEXT_IF(operate_map_put(task, at));
    CASE(SCATTER) {
        const Scatter *const scatter = &frame->program->scatters.items[at->c];
        if (scatter->shape.required == scatter->count && B->type == TYPE_LIST && B->list->length == scatter->count) {
            unpack(frame, scatter, B->list);
            NEXT();
        }
        const Landing *const landing = operate_scatter(task, at);
        if (landing == NULL) {
            goto failed;
        }
        fuel += landing->mark - instruction_extra(at);
        at = frame->program->code.items + landing->index;
        DISPATCH();
    }

    CASE(GET_PROPERTY) {
        const Object *const object = property_access_known_object(world, frame, at);
        if (LIKELY(object != NULL)) {
            const Value value = property_access_read(task, object, property_access_site(frame, at));
            if (LIKELY(value.type != TYPE_NONE)) {
                YIELD(value_retain(value));
            }
        }
        NEXT_IF(property_access_get(task, at));
    }
    CASE(SET_PROPERTY) {
        PropertySlot *const slot = property_access_writable_slot(world, frame, at);
        if (LIKELY(slot != NULL && fuel > instruction_extra(at) && !memory_cap_is_reached(task))) {
            frame_store(frame, &slot->value, frame_take(frame, at->a));
            NEXT();
        }
        LEAVE_FOR(set_property(task, at));
    }
    CASE(SET_PROPERTY_KEEPING) LEAVE_FOR(set_property(task, at));
    CASE(CALL_VERB) CALL(call_site_verb(task, at));
    CASE(PASS) CALL(call_site_pass(task, at));
    CASE(LENGTH) {
        const Tcl_Size length = known_length(B);
        if (LIKELY(length >= 0 && task->machine->diversions[at->c] == 0)) {
            frame_use_up(frame, at->b);
            YIELD(value_int(length));
        }
        LEAVE_FOR(call_builtin_unary(task, at));
    }
    CASE(TYPEOF) {
        const Type type = B->type;
        if (LIKELY(task->machine->diversions[at->c] == 0)) {
            frame_use_up(frame, at->b);
            YIELD(value_int(type_number(type)));
        }
        LEAVE_FOR(call_builtin_unary(task, at));
    }
    CASE(CALL_HOST) LEAVE_FOR(call_builtin_host(task, at));
    CASE(FORK) {
        SAVE(program_origin(frame->program, at)->mark);
        flow = task->fuel > 0 || task_refuel(task) ? fork_instruction(task, at) : FLOW_FAULT;
        goto resume;
    }
    CASE(CALL_FUNCTION) CALL(call_builtin(task, at));
    CASE(CALL_FINALLY) {
        value_store(B, value_int(at - frame->program->code.items));
        JUMP();
    }
    CASE(END_FINALLY) LEAVE_FOR(end_finally(task, value_take(B)));
    CASE(RETURN) CALL(call_verb_return(task, frame_take(frame, at->b)));
    }
    /* clang-format on */
}

Flow task_run(Task *task, Flow flow)
{
    if (UNLIKELY(task->machine->is_observed)) {
        hooks_running(task);
    }
    flow = interpret(task, flow);
    if (UNLIKELY(task->machine->is_observed)) {
        hooks_halted(task, flow);
    }
    return flow;
}
