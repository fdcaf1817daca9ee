/*
 * An instruction whose result is bound for the variable or property that holds its operand edits
 * the value there, and not a second reference to it. That is what lets `l = {@l, x}` run in place.
 */
#ifndef MOO_EDIT_H
#define MOO_EDIT_H

#include "vm/memory_cap.h"
#include "vm/property_access.h"

/* The property that holds the subject, if the next instruction is to store the result there. */
static ALWAYS_INLINE Value *edit_find_property(Task *task, const Instruction *at, Value subject)
{
    const Opcode next = instruction_opcode(at + 1);
    const bool is_stored = (next == OP_SET_PROPERTY || next == OP_SET_PROPERTY_KEEPING) &&
                           at[1].a == at->a &&
                           task_ticks_left(task) + task->frame->mark > instruction_extra(at + 1);
    return is_stored && value_is_counted(subject) ? property_access_find_home(task, at + 1, subject)
                                                  : NULL;
}

/* Where the result is bound for, if that place holds `subject` now; else NULL. */
static ALWAYS_INLINE Value *edit_find_home(Task *task, const Instruction *at, Value subject)
{
    Frame *const frame = task->frame;
    if (at->a < frame->program->first_temporary) {
        Value *const variable = frame_register(frame, at->a);
        return value_is_same(*variable, subject) ? variable : NULL;
    }
    /* In a full world, the store has to be able to refuse the result. */
    return memory_cap_is_reached(task) ? NULL : edit_find_property(task, at, subject);
}

/* The value that an instruction makes its result of. */
typedef struct {
    Value own;
    Value *value; /* `&own`, or its home */
} Edit;

static ALWAYS_INLINE void edit_begin(Edit *edit, Task *task, const Instruction *at,
                                     TAKEN Value subject)
{
    edit->own = subject;
    edit->value = edit_find_home(task, at, subject);
    if (edit->value == NULL) {
        edit->value = &edit->own;
    } else {
        value_release(value_take(&edit->own));
    }
}

static ALWAYS_INLINE bool edit_end(Edit *edit, Task *task, const Instruction *at, bool succeeded)
{
    if (succeeded) {
        frame_store(task->frame, frame_register(task->frame, at->a), value_retain(*edit->value));
    }
    frame_release(task->frame, edit->own);
    return succeeded;
}

#endif
