/* Calls of verbs, from MOO code and from built-in functions. None of them recurses in C. */
#ifndef MOO_CALL_VERB_H
#define MOO_CALL_VERB_H

#include "vm/task.h"

enum {
    DEFAULT_DEPTH = 50
};

/* A wizard's verb may change `player` for the verbs that it calls. */
static ALWAYS_INLINE ObjectId call_verb_player(const Task *task)
{
    Frame *const frame = task->frame;
    const Register reg = frame->program->predefined[PREDEFINED_PLAYER];
    const Value *const variable = reg == NO_REGISTER ? NULL : frame_register(frame, reg);
    return variable != NULL && variable->type == TYPE_OBJ && variable->integer != frame->player &&
                   world_is_wizard(task->machine->world, frame->programmer)
               ? variable->integer
               : frame->player;
}

/* Ends the top frame with a result. */
Flow call_verb_return(Task *task, TAKEN Value result);

/* Ends the top frame without one. A built-in function that waits for it still finishes its work. */
void call_verb_abandon(Task *task);

/* False, with E_MAXREC, if the stack is full. */
bool call_verb_has_room(Task *task);

/* False, with a fault, if a verb's source does not compile. */
bool call_verb_can_run(Task *task, FoundVerb found);

/* Pushes a verb's frame, whose result will be that of the waiting instruction: TYPE_PENDING. */
Value call_verb_found(Task *task, FoundVerb found, TAKEN Value receiver, Value name,
                      TAKEN Value args);

/* The verb that `id:name()` would run; none if the object is invalid. */
FoundVerb call_verb_find(Task *task, ObjectId id, Value name);

/*
 * For a built-in function to return: it goes on in `then`, with the elements of the list `state`
 * as its arguments, when the frame just pushed ends. If an error passes through, the result is 0.
 */
Value call_verb_then(const Call *call, Continuation *then, TAKEN Value state);

/*
 * Calls `id:name(@args)` for a built-in function, which returns what this gives unless that is
 * TYPE_NONE: then there is no such verb, or an error is passing through, and nothing was called.
 */
Value call_verb_hook(const Call *call, ObjectId id, const char *name, TAKEN Value args,
                     Continuation *then, TAKEN Value state);

#endif
