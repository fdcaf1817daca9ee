/*
 * One running verb or piece of evaluated code. Frames live on the heap, so a call does not
 * recurse in C and a task can stop anywhere. A popped frame is kept, with its registers
 * unassigned, for the next call at its depth.
 */
#ifndef MOO_FRAME_H
#define MOO_FRAME_H

#include "vm/builtin.h"
#include "world/verb.h"

/* What the loop does as each statement of a frame begins, while a tool listens: see hooks.h. */
typedef enum {
    WATCH_UNDECIDED,
    WATCH_NOTHING,
    WATCH_COUNT,
    WATCH_TELL
} Watch;

typedef struct Frame {
    struct Frame *caller;
    struct Frame *deeper;
    Spares *spares; /* its task's */
    Program *program;
    const Instruction *at; /* the next to run or, in a frame that waits, the one that it waits in */
    int32_t mark;          /* the tick mark at which it left the interpreter loop */
    Register capacity;
    Value receiver; /* `this` */
    Value verb;     /* the name that it was called by */
    ObjectId player, programmer, definer;
    Verb *definition; /* NULL for evaluated code */
    /* If a built-in function called it: how that goes on, with what, and its number. */
    Continuation *then;
    Value state;
    Tcl_Size function;
    bool refuses_threads; /* since set_thread_mode(0); neither a callee nor a fork inherits it */
    uint8_t watch;        /* a Watch */
    int64_t *counters;    /* set when that is decided */
    Value registers[];
} Frame;

static ALWAYS_INLINE Value *frame_register(Frame *frame, Register reg)
{
    return (Value *)((char *)frame->registers + reg);
}

static inline Value *frame_variable(Frame *frame, Tcl_Size variable)
{
    return &frame->registers[variable];
}

/* As value_release and value_store, keeping what dies as a spare. */
static ALWAYS_INLINE void frame_release(const Frame *frame, TAKEN Value value)
{
    if (value_is_counted(value) && --*value.references == 0) {
        spares_keep(frame->spares, value);
    }
}

static ALWAYS_INLINE void frame_store(const Frame *frame, Value *slot, TAKEN Value value)
{
    const Value old = {.references = slot->references, .type = slot->type};
    value_put(slot, value);
    frame_release(frame, old);
}

/* Reads an operand, using it up if it is a temporary. */
static ALWAYS_INLINE Value frame_take(Frame *frame, Register reg)
{
    Value *const slot = frame_register(frame, reg);
    return reg >= frame->program->first_temporary ? value_take(slot) : value_retain(*slot);
}

/* Is done with an operand that was read where it lay. */
static ALWAYS_INLINE void frame_use_up(Frame *frame, Register reg)
{
    if (value_is_counted(*frame_register(frame, reg)) && reg >= frame->program->first_temporary) {
        frame_release(frame, value_take(frame_register(frame, reg)));
    }
}

static inline void frame_clear(Frame *frame, Register first, Register end)
{
    for (Register reg = first; reg < end; reg += REGISTER_SIZE) {
        frame_release(frame, value_take(frame_register(frame, reg)));
    }
}

static inline void frame_land(Frame *frame, Landing landing)
{
    frame->at = frame->program->code.items + landing.index;
    frame->mark = landing.mark;
}

/* Pushes a frame for code that is no verb's, with its predefined variables set. */
Frame *frame_push_eval(Task *task, Program *program, ObjectId player, ObjectId programmer);

/* The same for a verb, which must have been compiled. */
Frame *frame_push_verb(Task *task, FoundVerb found, TAKEN Value receiver, Value name,
                       TAKEN Value args, ObjectId player);

/* The same for a fork: a frame like another, with copies of its variables. */
Frame *frame_push_copy(Task *task, const Frame *original);

/* The names of its verb, or what the server calls evaluated code. */
Value frame_verb_names(const Frame *frame);

/* A list of {name, value}, or {name} if unassigned, for its variables and the predefined ones
 * before `end`. */
Value frame_variables(const Task *task, Frame *frame, Predefined end);

/* What a predefined variable, other than `args`, starts as. */
Value frame_initial_value(const Task *task, Frame *frame, Predefined variable);

void frame_pop(Task *task);

#endif
