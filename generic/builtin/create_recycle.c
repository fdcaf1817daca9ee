/* Creating and recycling objects. */
#include "builtin/access.h"
#include "builtin/families.h"
#include "builtin/parents.h"
#include "server/connection.h"
#include "value/list.h"
#include "value/map.h"
#include "value/waif.h"
#include "vm/call_verb.h"
#include "world/anonymous.h"
#include "world/collector.h"
#include "world/object.h"
#include "world/ownership.h"
#include "world/property.h"
#include "world/roster.h"

enum {
    MOST_OBJECTS = 100000000
};

static Value give_first_argument(const Call *call, Value result)
{
    (void)result;
    return value_retain(call->args[0]);
}

/* The last of the checks takes from the owner's quota. */
static bool may_create(const Call *call, Value parents, ObjectId owner, ObjectFlag fertility)
{
    const bool owns_itself = owner == NOTHING && fertility == FLAG_FERTILE;
    return parents_are_valid(call, parents) &&
           (owns_itself || access_object(call, value_obj(owner)) != NULL) &&
           access_check(call, access_acts_for(call, owner), value_obj(owner)) &&
           parents_are_permitted(call, parents, fertility) &&
           parents_are_possible(call, NOTHING, parents) &&
           meter_charge(call->meter, sizeof(Object)) &&
           (ownership_adjust_quota(access_world(call), owner, -1) ||
            REFUSE(call->meter, E_QUOTA,
                   "%v.ownership_quota is used up; use the core's own verb, such as "
                   "$recycler:_create(parent), or as a wizard set %v.ownership_quota above 0",
                   value_obj(owner), value_obj(owner)));
}

static Value refuse_more_objects(const Call *call)
{
    return RAISE(call->meter, E_QUOTA, "a world may have at most %v objects",
                 value_int(MOST_OBJECTS));
}

static Value initialize(const Call *call, TAKEN Value made, Value parents, ObjectId owner,
                        Value arguments)
{
    World *const world = access_world(call);
    const ObjectId id = world_object_of(world, made)->id;
    world_edit(world, id)->owner = owner;
    ownership_note(world, owner, id);
    object_set_parents(world, id, parents);
    const Value result =
        call_verb_hook(call, id, "initialize", value_retain(arguments), give_first_argument,
                       LIST_NOTED(call->meter, value_retain(made)));
    if (result.type == TYPE_NONE) {
        return made;
    }
    value_release(made);
    return result;
}

static Value create_object(const Call *call, ObjectId id, Value parents, ObjectId owner,
                           Value arguments)
{
    if (id >= MOST_OBJECTS) {
        return refuse_more_objects(call);
    }
    if (!may_create(call, parents, owner, FLAG_FERTILE)) {
        return VALUE_FAILED;
    }
    world_add_object(access_world(call), id);
    return initialize(call, value_obj(id), parents, owner == NOTHING ? id : owner, arguments);
}

static Value create_anonymous(const Call *call, Value parents, ObjectId owner, Value arguments)
{
    World *const world = access_world(call);
    const Object *const parent = world_object_of(world, parents);
    collector_pace(world, parent == NULL ? 0 : parent->slots.count);
    if (census_count_anons(&world->census) >= MOST_OBJECTS) {
        return refuse_more_objects(call);
    }
    if (!may_create(call, parents, owner, FLAG_ANONYMOUS)) {
        return VALUE_FAILED;
    }
    const Value made = anonymous_new(world);
    value_store(&world_edit(world, world_object_of(world, made)->id)->last_move, value_int(0));
    return initialize(call, made, parents, owner, arguments);
}

static Value builtin_create(const Call *call)
{
    ObjectId owner = access_programmer(call);
    Value anonymous = VALUE_NONE;
    Value arguments = VALUE_NONE;
    bool fits = access_are_objects(call->args[0]);
    for (Tcl_Size i = 1; i < call->count && fits; i++) {
        const Value argument = call->args[i];
        if (i == 1 && argument.type == TYPE_OBJ) {
            owner = argument.integer;
        } else {
            Value *const option = argument.type == TYPE_INT ? &anonymous : &arguments;
            fits = option->type == TYPE_NONE &&
                   (argument.type == TYPE_INT || argument.type == TYPE_LIST);
            *option = argument;
        }
    }
    if (!fits) {
        return RAISE(call->meter, E_TYPE,
                     "create() takes parents, an owner, then a flag or a list of arguments");
    }
    arguments = arguments.type == TYPE_LIST ? arguments : call->meter->commons->empty_list;
    return value_is_true(anonymous) ? create_anonymous(call, call->args[0], owner, arguments)
                                    : create_object(call, access_world(call)->objects.count,
                                                    call->args[0], owner, arguments);
}

static Value builtin_recreate(const Call *call)
{
    const World *const world = access_world(call);
    const ObjectId id = call->args[0].integer;
    const ObjectId owner = call_int(call, 2, NOTHING);
    if (id <= 0 || id >= world->objects.count || world_is_valid(world, id)) {
        return RAISE(call->meter, E_INVARG, "%v is not a recycled object", call->args[0]);
    }
    return create_object(call, id, call->args[1],
                         world_is_valid(world, owner) ? owner : access_programmer(call),
                         call->meter->commons->empty_list);
}

/* Moves a thing to nowhere and tells the place that it left. TYPE_NONE if nothing need be waited
 * for. */
static Value evict(const Call *call, ObjectId thing, Continuation *then)
{
    const ObjectId place = world_object(access_world(call), thing)->location;
    object_move(access_world(call), thing, NOTHING, 0);
    const Value result =
        call_verb_hook(call, place, "exitfunc", LIST_NOTED(call->meter, value_obj(thing)), then,
                       LIST_NOTED(call->meter, call->args[0]));
    /* Even a full stack must not leave the object half recycled. */
    if (value_failed(result) && call->meter->fault.limit == LIMIT_NONE) {
        fault_clear(&call->meter->fault);
        return VALUE_NONE;
    }
    return result;
}

static Value finish_recycling(const Call *call, Value result)
{
    World *const world = access_world(call);
    const ObjectId id = call->args[0].integer;
    (void)result;
    for (const Object *object = world_object(world, id); object != NULL;
         object = world_object(world, id)) {
        if (object->contents.count == 0 && object->location == NOTHING) {
            ownership_adjust_quota(world, object->owner, 1);
            object_destroy(world, id);
            connection_close(connection_of(call->task->machine, id), CLOSED_BY_RECYCLING);
            return value_int(0);
        }
        const Value pending =
            evict(call, object->contents.count > 0 ? roster_first(world, &object->contents) : id,
                  finish_recycling);
        if (pending.type != TYPE_NONE) {
            return pending;
        }
    }
    return RAISE(call->meter, E_INVARG, "%v was recycled by one of its own verbs", call->args[0]);
}

static Value finish_anonymous(const Call *call, Value result)
{
    (void)result;
    collector_dispose(access_world(call), value_retain(call->args[0]));
    return value_int(0);
}

static Value builtin_recycle(const Call *call)
{
    const Value doomed = call->args[0];
    const Object *const object = access_any_object(call, doomed);
    if (object == NULL || !access_check(call, access_acts_for(call, object->owner), doomed)) {
        return VALUE_FAILED;
    }
    if (doomed.type == TYPE_ANON && doomed.anon->is_finalized) {
        return RAISE(call->meter, E_INVARG, "this anonymous object is already being recycled");
    }
    Continuation *const finish = doomed.type == TYPE_ANON ? finish_anonymous : finish_recycling;
    const Value result =
        call_verb_hook(call, object->id, "recycle", value_retain(call->meter->commons->empty_list),
                       finish, LIST_NOTED(call->meter, value_retain(doomed)));
    if (doomed.type == TYPE_ANON && !value_failed(result)) {
        collector_mark_finalized(doomed);
    }
    return result.type == TYPE_NONE ? finish(call, result) : result;
}

static Value builtin_new_waif(const Call *call)
{
    World *const world = access_world(call);
    const Value receiver = call->task->frame->receiver;
    collector_pace(world, 0);
    const Object *const class_ =
        receiver.type == TYPE_OBJ ? world_object(world, receiver.integer) : NULL;
    if (class_ == NULL) {
        return RAISE(call->meter, receiver.type == TYPE_ANON ? E_INVARG : E_INVIND,
                     "new_waif() must be called by a verb of the waif's class");
    }
    if (!meter_charge(call->meter, sizeof(Waif) + sizeof(Map))) {
        return VALUE_FAILED;
    }
    const Value waif =
        waif_new(class_->id, class_->serial, access_programmer(call), ++world->last_serial);
    world_adopt_waif(world, waif);
    return waif;
}

static const Builtin rows[] = {
    {{"create", 1, 4, "aaaa"},
     builtin_create,
     BUILTIN_PLAIN,
     "(parents, owner, is_anonymous, arguments) A new object, whose `initialize` verb gets the "
     "arguments. Any but the first may be left out."},
    {{"new_waif", 0, 0, ""}, builtin_new_waif, BUILTIN_PLAIN, "() A waif whose class is `this`."},
    {{"recreate", 2, 3, "ooo"},
     builtin_recreate,
     BUILTIN_PLAIN,
     "(number, parent, owner) As `create`, with the number of a recycled object."},
    {{"recycle", 1, 1, "a"},
     builtin_recycle,
     BUILTIN_PLAIN,
     "(object) Calls its `recycle` verb, moves it and its contents to #-1, and destroys it."},
};

FAMILY(create_recycle, "Creating and recycling objects");
