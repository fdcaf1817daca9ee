/* Pushing and popping frames, in line for the calls that cannot afford a call. The rest use
 * frame.h. */
#ifndef MOO_STACK_H
#define MOO_STACK_H

#include "vm/hooks.h"

/* Makes or enlarges the frame that comes after the top one. */
Frame *stack_make_frame(Task *task, Register capacity);

/* Sets the predefined variables other than `this` and `args`. */
void stack_preset_others(const Task *task, Frame *frame);

static ALWAYS_INLINE Frame *stack_push(Task *task, Program *program)
{
    Frame *const caller = task->frame;
    Frame *frame = caller == NULL ? task->bottom : caller->deeper;
    if (UNLIKELY(frame == NULL || frame->capacity < program->register_bytes)) {
        frame = stack_make_frame(task, program->register_bytes);
    }
    task->meter.credit -= (int64_t)((size_t)program->register_bytes / REGISTER_SIZE);
    frame->caller = caller;
    frame->program = program_retain(program);
    frame->at = program->code.items;
    frame->mark = 0;
    frame->then = NULL;
    frame->refuses_threads = false;
    frame->watch = WATCH_UNDECIDED;
    task->frame = frame;
    task->depth++;
    return frame;
}

static ALWAYS_INLINE void stack_enter(Task *task, Frame *frame, TAKEN Value args)
{
    if (UNLIKELY(task->machine->is_observed)) {
        hooks_entered(task, args);
    }
    const Program *const program = frame->program;
    Tcl_Size others = program->presets.count;
    if (program->predefined[PREDEFINED_THIS] != NO_REGISTER) {
        value_put(frame_register(frame, program->predefined[PREDEFINED_THIS]),
                  value_retain(frame->receiver));
        others--;
    }
    if (program->predefined[PREDEFINED_ARGS] != NO_REGISTER) {
        value_put(frame_register(frame, program->predefined[PREDEFINED_ARGS]), args);
        others--;
    } else {
        frame_release(frame, args);
    }
    if (others > 0) {
        stack_preset_others(task, frame);
    }
}

static ALWAYS_INLINE Frame *stack_push_verb(Task *task, FoundVerb found, TAKEN Value receiver,
                                            Value name, TAKEN Value args, ObjectId player)
{
    Frame *const frame = stack_push(task, found.verb->program);
    frame->definition = verb_retain(found.verb);
    value_put(&frame->receiver, receiver);
    value_put(&frame->verb, value_retain(name));
    frame->player = player;
    frame->programmer = found.verb->owner;
    frame->definer = found.definer;
    stack_enter(task, frame, args);
    return frame;
}

/* Leaves to its caller the hooks and the state of a built-in function. */
static ALWAYS_INLINE void stack_pop(Task *task, Frame *frame)
{
    const Value *const end = frame_register(frame, frame->program->register_bytes);
    for (Value *slot = frame->registers; slot < end; slot++) {
        frame_release(frame, value_take(slot));
    }
    frame_release(frame, frame->receiver);
    frame_release(frame, frame->verb);
    if (frame->definition != NULL) {
        verb_release(frame->definition);
    }
    program_release_to(frame->spares, frame->program);
    task->frame = frame->caller;
    task->depth--;
}

#endif
