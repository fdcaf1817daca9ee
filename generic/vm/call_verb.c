#include "vm/call_verb.h"

#include "value/excerpt.h"
#include "value/list.h"
#include "value/waif.h"
#include "vm/call_builtin.h"
#include "vm/compile_source.h"
#include "vm/memory_cap.h"
#include "vm/waif_access.h"
#include "world/anonymous.h"
#include "world/property.h"

enum {
    DEFAULT_DEPTH = 50,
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

/* A wizard's verb may change `player` for the verbs that it calls. */
static ALWAYS_INLINE ObjectId player_for_callee(const Task *task)
{
    Frame *const frame = task->frame;
    const Register reg = frame->program->predefined[PREDEFINED_PLAYER];
    const Value *const variable = reg == NO_REGISTER ? NULL : frame_register(frame, reg);
    return variable != NULL && variable->type == TYPE_OBJ && variable->integer != frame->player &&
                   world_is_wizard(task->machine->world, frame->programmer)
               ? variable->integer
               : frame->player;
}

Value call_verb_found(Task *task, FoundVerb found, TAKEN Value receiver, Value name,
                      TAKEN Value args)
{
    if (UNLIKELY(!call_verb_has_room(task) || !call_verb_can_run(task, found))) {
        value_release(receiver);
        value_release(args);
        return VALUE_FAILED;
    }
    frame_push_verb(task, found, receiver, name, args, player_for_callee(task));
    return VALUE_PENDING;
}

FoundVerb call_verb_find(Task *task, ObjectId id, Value name)
{
    World *const world = task->machine->world;
    if (world_any_object(world, id) == NULL) {
        return (FoundVerb){NULL, NOTHING};
    }
    const Tcl_Size size = text_size(name.text);
    world->work += size;
    return verb_find(world, id, name, names_hash(name.text->bytes, size));
}

/* The object that lends its verbs to values of a type, such as $str_proto. */
static ObjectId prototype_of(World *world, Type type)
{
    static const char *const names[] = {[TYPE_INT] = "int_proto",
                                        [TYPE_OBJ] = "obj_proto",
                                        [TYPE_ERR] = "err_proto",
                                        [TYPE_FLOAT] = "float_proto",
                                        [TYPE_BOOL] = "bool_proto",
                                        [TYPE_STR & ~TYPE_COUNTED] = "str_proto",
                                        [TYPE_LIST & ~TYPE_COUNTED] = "list_proto",
                                        [TYPE_MAP & ~TYPE_COUNTED] = "map_proto"};
    const Value prototype = property_peek(world, SYSTEM_OBJECT, names[type_number(type)]);
    return prototype.type == TYPE_OBJ && world_is_valid(world, prototype.integer)
               ? prototype.integer
               : NOTHING;
}

static Value call_named(Task *task, Value receiver, ObjectId where, Value name, Value *args,
                        MemberSite *site)
{
    World *const world = task->machine->world;
    if (where == NOTHING) {
        return receiver.type == TYPE_OBJ || receiver.type == TYPE_WAIF || receiver.type == TYPE_ANON
                   ? RAISE(&task->meter, E_INVIND, "cannot call %v:%s(): there is no such object",
                           receiver, name)
                   : RAISE(&task->meter, E_TYPE, "cannot call the verb %v of %t", name, receiver);
    }
    if (!task_charge_world(task)) {
        return VALUE_FAILED;
    }
    const FoundVerb found = site == NULL ? call_verb_find(task, where, name)
                                         : verb_find(world, where, name, site->hash);
    if (found.verb == NULL) {
        return fault_missing(&task->meter, E_VERBNF, receiver, name);
    }
    if (site != NULL && receiver.type == TYPE_OBJ && receiver.integer == where) {
        value_store(&site->witness, value_retain(world->epoch));
        site->holder = where;
        site->verb = found.verb;
        site->definer = found.definer;
    }
    return call_verb_found(task, found, value_retain(receiver), name, value_take(args));
}

static Value look_up_and_call(Task *task, Value receiver, Value name, Value *args, MemberSite *site)
{
    World *const world = task->machine->world;
    if (name.type != TYPE_STR || args->type != TYPE_LIST) {
        return RAISE(&task->meter, E_TYPE, "a verb call needs a name and a list, not %t and %t",
                     name, *args);
    }
    if (receiver.type == TYPE_WAIF) {
        const Value marked = waif_access_member_name(name);
        const Value result =
            call_named(task, receiver, waif_access_class(world, receiver.waif), marked, args, NULL);
        value_release(marked);
        return result;
    }
    const Object *const object = world_object_of(world, receiver);
    const ObjectId where = object != NULL               ? object->id
                           : receiver.type == TYPE_ANON ? NOTHING
                                                        : prototype_of(world, receiver.type);
    return call_named(task, receiver, where, name, args, site);
}

static NEVER_INLINE Flow call_uncached(Task *task, const Instruction *at, MemberSite *site)
{
    Frame *const frame = task->frame;
    const Value name = site == NULL ? frame_take(frame, at->c) : value_retain(site->name);
    Value *const operands = frame_register(frame, at->b);
    const Value result = look_up_and_call(task, operands[0], name, &operands[1], site);
    frame_clear(frame, at->b, at->b + 2 * REGISTER_SIZE);
    value_release(name);
    return call_finish(task, result);
}

Flow call_verb(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    MemberSite *const site = at->c < 0 ? &frame->program->members.items[~at->c] : NULL;
    Value *const operands = frame_register(frame, at->b);
    if (LIKELY(site != NULL && operands[0].type == TYPE_OBJ &&
               operands[0].integer == site->holder &&
               site->witness.list == task->machine->world->epoch.list &&
               operands[1].type == TYPE_LIST && task->depth < DEFAULT_DEPTH &&
               site->verb->program != NULL)) {
        const FoundVerb found = {site->verb, site->definer};
        frame_push_verb(task, found, operands[0], site->name, value_take(&operands[1]),
                        player_for_callee(task));
        return FLOW_RUN;
    }
    return call_uncached(task, at, site);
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

Flow call_verb_return(Task *task, TAKEN Value result)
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
    const Value verb = text_from_c(name);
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
    value_release(verb);
    value_release(args);
    value_release(state);
    return result;
}
