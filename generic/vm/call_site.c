#include "vm/call_site.h"

#include "vm/call_builtin.h"
#include "vm/call_verb.h"
#include "vm/operate.h"
#include "vm/stack.h"
#include "vm/waif_access.h"
#include "world/anonymous.h"
#include "world/property.h"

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

static NEVER_INLINE FoundVerb find_and_remember(Task *task, KnownVerb *known, const Object *class_,
                                                Tcl_Obj *name)
{
    if (UNLIKELY(!object_heads_lookups(class_) || text_size(name) > LONGEST_CACHED_NAME)) {
        return call_verb_find(task, class_->id, text_borrow(name));
    }
    World *const world = task->machine->world;
    const FoundVerb found = verb_find_in_class(world, class_->id, text_borrow(name));
    known->class_ = class_->id;
    known->verb = found.verb;
    known->definer = found.definer;
    if (known->name.text != name) {
        frame_store(task->frame, &known->name, text_from_obj(name));
    }
    if (known->epoch.list != world->epoch.list) {
        value_store(&known->epoch, value_retain(world->epoch));
    }
    return found;
}

static ALWAYS_INLINE FoundVerb find_for_site(Task *task, KnownVerb *known, const Object *object,
                                             Value name)
{
    World *const world = task->machine->world;
    const Object *const class_ = verb_class_of(world, object);
    return LIKELY(known->class_ == class_->id && known->name.text == name.text &&
                  known->epoch.list == world->epoch.list)
               ? (FoundVerb){known->verb, known->definer}
               : find_and_remember(task, known, class_, name.text);
}

static Value call_named(Task *task, Value receiver, ObjectId where, Value name, Value *args,
                        CallSite *site)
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
    const FoundVerb found = find_for_site(task, &site->known, *world_entry(world, where), name);
    if (found.verb == NULL) {
        return fault_missing(&task->meter, E_VERBNF, receiver, name);
    }
    return call_verb_found(task, found, value_retain(receiver), name, value_take(args));
}

static Value look_up_and_call(Task *task, Value receiver, Value name, Value *args, CallSite *site)
{
    World *const world = task->machine->world;
    if (name.type != TYPE_STR || args->type != TYPE_LIST) {
        return RAISE(&task->meter, E_TYPE, "a verb call needs a name and a list, not %t and %t",
                     name, *args);
    }
    if (receiver.type == TYPE_WAIF) {
        const Value marked = waif_access_member_name(name);
        if (site->name_register == NO_REGISTER) {
            value_store(&site->waif_name, value_retain(marked));
        }
        const Value result =
            call_named(task, receiver, waif_access_class(world, receiver.waif), marked, args, site);
        value_release(marked);
        return result;
    }
    const Object *const object = world_object_of(world, receiver);
    const ObjectId where = object != NULL               ? object->id
                           : receiver.type == TYPE_ANON ? NOTHING
                                                        : prototype_of(world, receiver.type);
    return call_named(task, receiver, where, name, args, site);
}

/*
 * On the server, a list that cannot be made raises its error before the call's tick. Without the
 * `d` flag it yields the error, which the call then has for a list.
 */
static COLD Value lack_arguments(Task *task)
{
    Fault *const fault = &task->meter.fault;
    if (task->frame->program->raises_errors || fault->limit != LIMIT_NONE) {
        task->fuel++;
        return VALUE_FAILED;
    }
    return value_retain(fault->code);
}

static NEVER_INLINE Flow call_in_full(Task *task, const Instruction *at, CallSite *site)
{
    Frame *const frame = task->frame;
    Value *const parts = frame_register(frame, site->arguments);
    Value args = site->count == CALL_SPREAD ? value_take(parts)
                                            : operate_gather(&task->meter, parts, site->count);
    const Value receiver = frame_take(frame, at->b);
    const Value name = site->name_register == NO_REGISTER ? value_retain(site->name)
                                                          : frame_take(frame, site->name_register);
    if (value_failed(args)) {
        args = lack_arguments(task);
    }
    const Value result =
        value_failed(args) ? args : look_up_and_call(task, receiver, name, &args, site);
    frame_release(frame, args);
    frame_release(frame, receiver);
    frame_release(frame, name);
    return call_finish(task, result);
}

/* Takes a call's arguments out of their registers, unless anything could go wrong: TYPE_NONE. */
static ALWAYS_INLINE Value take_arguments(Meter *meter, Value *parts, int32_t count)
{
    if (count == 0) {
        return value_retain(meter->commons->empty_list);
    }
    if (count == 1) {
        return operate_gather_quickly(meter, parts, 1); /* the commonest, without the loops */
    }
    if (count == CALL_SPREAD) {
        return parts->type == TYPE_LIST ? value_take(parts) : VALUE_NONE;
    }
    return operate_gather_quickly(meter, parts, count);
}

/* Pushes the frame for a call on `object`, unless anything is unusual. */
static ALWAYS_INLINE bool call_quickly(Task *task, CallSite *site, Value receiver,
                                       const Object *object, Value name)
{
    if (UNLIKELY(object == NULL || name.type != TYPE_STR || task->depth >= DEFAULT_DEPTH ||
                 !task_owes_little(task))) {
        return false;
    }
    const FoundVerb found = find_for_site(task, &site->known, object, name);
    if (UNLIKELY(found.verb == NULL || found.verb->program == NULL)) {
        return false;
    }
    const Value args =
        take_arguments(&task->meter, frame_register(task->frame, site->arguments), site->count);
    if (UNLIKELY(args.type == TYPE_NONE)) {
        return false;
    }
    const bool unpacks =
        found.verb->program->parameters == args.list->length && LIKELY(!task->machine->is_observed);
    Frame *const callee =
        stack_push_verb(task, found, value_retain(receiver), name, args, call_verb_player(task));
    if (unpacks) {
        for (Tcl_Size i = 0; i < args.list->length; i++) {
            value_put(frame_variable(callee, i), value_retain(list_at(args.list, i)));
        }
        callee->at++;
    }
    return true;
}

/* On an anonymous object or a waif, or by a computed name. */
static NEVER_INLINE Flow call_otherwise(Task *task, const Instruction *at, CallSite *site)
{
    Frame *const frame = task->frame;
    World *const world = task->machine->world;
    const Value receiver = *frame_register(frame, at->b);
    const bool is_waif = receiver.type == TYPE_WAIF;
    const Object *const object =
        is_waif ? world_waif_class(world, receiver.waif) : world_object_of(world, receiver);
    const Value *const name = is_waif ? &site->waif_name
                              : site->name_register == NO_REGISTER
                                  ? &site->name
                                  : frame_register(frame, site->name_register);
    if (UNLIKELY(!call_quickly(task, site, receiver, object, *name))) {
        return call_in_full(task, at, site);
    }
    frame_use_up(frame, at->b);
    if (site->name_register != NO_REGISTER) {
        frame_use_up(frame, site->name_register);
    }
    return FLOW_RUN;
}

Flow call_site_verb(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    CallSite *const site = &frame->program->calls.items[at->c];
    const Value *const receiver = frame_register(frame, at->b);
    if (UNLIKELY(receiver->type != TYPE_OBJ || site->name_register != NO_REGISTER)) {
        return call_otherwise(task, at, site);
    }
    const Object *const object = world_object(task->machine->world, receiver->integer);
    return call_quickly(task, site, value_obj(receiver->integer), object,
                        text_borrow(site->name.text))
               ? FLOW_RUN
               : call_in_full(task, at, site);
}

Flow call_site_pass(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    const World *const world = task->machine->world;
    CallSite *const site = &frame->program->calls.items[at->c];
    const Object *const definer = world_object(world, frame->definer);
    if (LIKELY(definer != NULL && definer->parents.count == 1 &&
               task->machine->diversions[at->b] == 0 &&
               call_quickly(task, site, frame->receiver,
                            world_object(world, definer->parents.items[0]), frame->verb))) {
        return FLOW_RUN;
    }
    return call_builtin_checked(task, at->b, site->arguments, site->count);
}
