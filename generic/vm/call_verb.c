#include "vm/call_verb.h"

#include "value/excerpt.h"
#include "value/list.h"
#include "value/small_text.h"
#include "vm/call_builtin.h"
#include "vm/compile_source.h"
#include "vm/memory_cap.h"
#include "vm/stack.h"
#include "world/anonymous.h"

enum {
    MOST_DEPTH = 100000
};

bool call_verb_has_room(Task *task)
{
    if (LIKELY(task->depth < DEFAULT_DEPTH)) {
        return true;
    }
    const int64_t asked =
        task->machine->server_interface->stack_limit(task->machine, DEFAULT_DEPTH);
    const int64_t limit = asked < MOST_DEPTH ? asked : MOST_DEPTH;
    return task->depth < limit ||
           REFUSE(&task->meter, E_MAXREC,
                  "calls may nest at most %v deep ($server_options.max_stack_depth)",
                  value_int(limit));
}

static COLD bool refuse_source(Task *task, FoundVerb found)
{
    Tree tree;
    verb_parse(task->machine->world, found.verb, &tree);
    if (tree.errors.count == 0 || tree.is_starved) {
        tree_free(&tree);
        return meter_out_of_memory(&task->meter);
    }
    const Diagnostic *const first = &tree.errors.items[0];
    RAISE(&task->meter, E_INVARG, "%v:%s does not compile: line %v: %s",
          world_value_of(task->machine->world, found.definer), found.verb->names,
          value_int(excerpt_position(tree.source, first->span.start).line), first->message);
    tree_free(&tree);
    return false;
}

bool call_verb_can_run(Task *task, FoundVerb found)
{
    if (LIKELY(found.verb->program != NULL)) {
        return true;
    }
    return (!memory_cap_is_reached(task) || memory_cap_may_compile(task)) &&
           compile_source_fits(&task->meter, found.verb->source) &&
           (verb_program(task->machine->world, found.verb) != NULL || refuse_source(task, found));
}

Value call_verb_found(Task *task, FoundVerb found, TAKEN Value receiver, Value name,
                      TAKEN Value args)
{
    if (UNLIKELY(!call_verb_has_room(task) || !call_verb_can_run(task, found))) {
        value_release(receiver);
        value_release(args);
        return VALUE_FAILED;
    }
    frame_push_verb(task, found, receiver, name, args, call_verb_player(task));
    return VALUE_PENDING;
}

FoundVerb call_verb_find(Task *task, ObjectId id, Value name)
{
    World *const world = task->machine->world;
    if (world_any_object(world, id) == NULL) {
        return (FoundVerb){NULL, NOTHING};
    }
    world->work += text_size(name.text) / 8;
    return verb_find(world, id, name);
}

/* Pops the top frame, and lets the built-in function that called it go on. */
static NEVER_INLINE Value continue_builtin(Task *task, Value result, bool is_unwinding)
{
    Frame *const frame = task->frame;
    Continuation *const then = frame->then;
    const Value state = value_take(&frame->state);
    const Call call = {
        task, &task->meter, state.list->items, state.list->length, frame->function, is_unwinding};
    frame_pop(task);
    const Value answer = then(&call, result);
    value_release(state);
    return answer;
}

static NEVER_INLINE Flow return_in_full(Task *task, TAKEN Value result)
{
    if (UNLIKELY(task->frame->caller == NULL)) {
        value_store(&task->outcome, result);
        return FLOW_RETURNED;
    }
    if (LIKELY(task->frame->then == NULL)) {
        frame_pop(task);
        return call_finish(task, result);
    }
    const Value answer = continue_builtin(task, result, false);
    value_release(result);
    return call_finish(task, answer);
}

Flow call_verb_return(Task *task, TAKEN Value result)
{
    Frame *const frame = task->frame;
    Frame *const caller = frame->caller;
    if (UNLIKELY(caller == NULL || frame->then != NULL || task->machine->is_observed)) {
        return return_in_full(task, result);
    }
    frame_store(caller, frame_register(caller, caller->at++->a), result);
    stack_pop(task, frame);
    return FLOW_RUN;
}

void call_verb_abandon(Task *task)
{
    if (task->frame->then == NULL) {
        frame_pop(task);
        return;
    }
    value_release(continue_builtin(task, value_int(0), true));
    fault_clear(&task->meter.fault);
}

Value call_verb_then(const Call *call, Continuation *then, TAKEN Value state)
{
    Frame *const frame = call->task->frame;
    frame->then = then;
    frame->state = state;
    frame->function = call->function;
    return VALUE_PENDING;
}

Value call_verb_hook(const Call *call, ObjectId id, const char *name, TAKEN Value args,
                     Continuation *then, TAKEN Value state)
{
    const Tcl_Size size = (Tcl_Size)strlen(name);
    assert(size <= SMALL_TEXT);
    const Value verb = text_new_small(call->meter, size);
    bytes_copy(verb.text->bytes, name, size);
    const FoundVerb found = call_verb_find(call->task, id, verb);
    Value result = VALUE_NONE;
    if (found.verb != NULL && !call->is_unwinding) {
        result = call_verb_found(call->task, found,
                                 value_retain(world_value_of(call->task->machine->world, id)), verb,
                                 value_retain(args));
    }
    if (result.type == TYPE_PENDING) {
        call_verb_then(call, then, value_retain(state));
    }
    spares_release(call->meter->spares, verb);
    spares_release(call->meter->spares, args);
    spares_release(call->meter->spares, state);
    return result;
}
