/* Object movement: move(), and the verbs that it calls as it goes. */
#include "builtin/access.h"
#include "builtin/families.h"
#include "value/list.h"
#include "vm/call_verb.h"
#include "world/last_move.h"
#include "world/object.h"

/* A move's state is its arguments: what, where and position. */
static Value move_state(const Call *call)
{
    return LIST_NOTED(call->meter, call->args[0], call->args[1], value_int(call_int(call, 2, 0)));
}

static Value give_zero(const Call *call, Value result)
{
    (void)call;
    (void)result;
    return value_int(0);
}

static Value announce_arrival(const Call *call, Value result)
{
    const Object *const what = world_object(access_world(call), call->args[0].integer);
    const ObjectId where = call->args[1].integer;
    result = what == NULL || what->location != where
                 ? VALUE_NONE
                 : call_verb_hook(call, where, "enterfunc", LIST_NOTED(call->meter, call->args[0]),
                                  give_zero, value_retain(call->meter->commons->empty_list));
    return result.type == TYPE_NONE ? value_int(0) : result;
}

static bool is_outside(const Call *call, ObjectId where, ObjectId what)
{
    World *const world = access_world(call);
    for (ObjectId place = where; place != NOTHING; place = world_object(world, place)->location) {
        world->work++;
        if (place == what) {
            return REFUSE(call->meter, E_RECMOVE, "%v would be inside itself", value_obj(what));
        }
    }
    return true;
}

static Value move_if_accepted(const Call *call, Value answer)
{
    World *const world = access_world(call);
    const ObjectId what = call->args[0].integer;
    const ObjectId where = call->args[1].integer;
    if (!value_is_true(answer) && !access_is_wizard(call)) {
        return RAISE(call->meter, E_NACC, "%v does not accept %v", call->args[1], call->args[0]);
    }
    if (!world_is_valid(world, what) || (where != NOTHING && !world_is_valid(world, where))) {
        return value_int(0);
    }
    const ObjectId from = world_object(world, what)->location;
    if (from == where && call_int(call, 2, 0) == 0) {
        return value_int(0);
    }
    if (!is_outside(call, where, what)) {
        return VALUE_FAILED;
    }
    object_move(world, what, where, call_int(call, 2, 0));
    value_store(&world_edit(world, what)->last_move,
                last_move_new(world, from, (int64_t)machine_now(call->task->machine)));
    if (from == where) {
        return value_int(0);
    }
    const Value result =
        call_verb_hook(call, from, "exitfunc", LIST_NOTED(call->meter, call->args[0]),
                       announce_arrival, move_state(call));
    return result.type == TYPE_NONE ? announce_arrival(call, result) : result;
}

static Value builtin_move(const Call *call)
{
    const Object *const what = access_object(call, call->args[0]);
    const ObjectId where = call->args[1].integer;
    if (what == NULL || (where != NOTHING && access_object(call, call->args[1]) == NULL)) {
        return VALUE_FAILED;
    }
    if (call_int(call, 2, 0) < 0) {
        return RAISE(call->meter, E_INVARG, "the position %v is negative", call->args[2]);
    }
    if (!access_check(call, access_acts_for(call, what->owner), call->args[0])) {
        return VALUE_FAILED;
    }
    if (where == NOTHING || where == what->location) {
        return move_if_accepted(call, value_int(1));
    }
    const Value result =
        call_verb_hook(call, where, "accept", LIST_NOTED(call->meter, call->args[0]),
                       move_if_accepted, move_state(call));
    return result.type == TYPE_NONE ? move_if_accepted(call, result) : result;
}

static const Builtin rows[] = {
    {{"move", 2, 3, "ooi"},
     builtin_move,
     BUILTIN_PLAIN,
     "(what, where, position) Asks `accept`, moves, then calls `exitfunc` and `enterfunc`."},
};

FAMILY(movement, "Object movement");
