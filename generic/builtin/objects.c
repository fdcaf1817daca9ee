/* The table of objects: numbers, players, and searches through it. */
#include "builtin/access.h"
#include "builtin/families.h"
#include "server/connection.h"
#include "value/list.h"
#include "value/search.h"
#include "vm/memory_use.h"
#include "world/anonymous.h"
#include "world/hierarchy.h"
#include "world/object.h"

static Value builtin_valid(const Call *call)
{
    const Value value = call->args[0];
    return value_if(access_is_object(call, value),
                    value_int(world_object_of(access_world(call), value) != NULL));
}

static Value builtin_max_object(const Call *call)
{
    return value_obj(access_world(call)->objects.count - 1);
}

static Value builtin_reset_max_object(const Call *call)
{
    World *const world = access_world(call);
    if (!access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    while (world->objects.count > 0 && !world_is_valid(world, world->objects.count - 1)) {
        world->objects.count--;
    }
    return value_int(0);
}

/* The first free number from `id` up to but not including `end`, else `end`. */
static ObjectId first_free(World *world, ObjectId id, ObjectId end)
{
    for (; id < end && world_is_valid(world, id); id++) {
        world->work++;
    }
    return id;
}

static Value builtin_renumber(const Call *call)
{
    const Object *const object = access_object(call, call->args[0]);
    if (object == NULL || !access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    const ObjectId to = first_free(access_world(call), 0, object->id);
    if (to != object->id) {
        connection_close(connection_of(call->task->machine, object->id), CLOSED_BY_RECYCLING);
        object_renumber(access_world(call), object->id, to);
    }
    return value_obj(to);
}

static Value builtin_next_recycled_object(const Call *call)
{
    const ObjectId last = access_world(call)->objects.count - 1;
    const ObjectId start = call_int(call, 0, 0);
    if (start < 0 || start > last) {
        return RAISE(call->meter, E_INVARG, "%v is outside #0..%v", value_obj(start),
                     value_obj(last));
    }
    const ObjectId found = first_free(access_world(call), start, last + 1);
    return found > last ? value_int(0) : value_obj(found);
}

/* Whether to choose a number, whose object may be NULL; or VALUE_FAILED. */
typedef Value Criterion(const Call *call, const Object *object);

static Value choose(const Call *call, Criterion *criterion)
{
    const World *const world = access_world(call);
    Value chosen = list_of(0, NULL);
    bool going = meter_spend(call->meter, world->objects.count);
    for (ObjectId id = 0; id < world->objects.count && going; id++) {
        const Value verdict = criterion(call, world_object(world, id));
        going = !value_failed(verdict) &&
                (verdict.integer == 0 || list_append(call->meter, &chosen, value_obj(id)));
    }
    return value_if(going, chosen);
}

static Value is_recycled(const Call *call, const Object *object)
{
    (void)call;
    return value_int(object == NULL);
}

static Value builtin_recycled_objects(const Call *call)
{
    return choose(call, is_recycled);
}

static Value is_owned(const Call *call, const Object *object)
{
    return value_int(object != NULL && object->owner == call->args[0].integer);
}

static Value builtin_owned_objects(const Call *call)
{
    return access_object_or(call, call->args[0], E_INVIND) == NULL ? VALUE_FAILED
                                                                   : choose(call, is_owned);
}

static Value is_so_named(const Call *call, const Object *object)
{
    const Tcl_Size found = object == NULL
                               ? SEARCH_MISSED
                               : search_forward(call->meter, object->name.text, call->args[0].text,
                                                0, call_flag(call, 1, false));
    return found == SEARCH_STOPPED ? VALUE_FAILED : value_int(found >= 0);
}

static Value builtin_locate_by_name(const Call *call)
{
    return access_needs_wizard(call) ? choose(call, is_so_named) : VALUE_FAILED;
}

static Value builtin_locations(const Call *call)
{
    World *const world = access_world(call);
    const Object *place = access_object_or(call, call->args[0], E_INVIND);
    const ObjectId stop = call_int(call, 1, SYSTEM_OBJECT);
    Value places = list_of(0, NULL);
    bool going = place != NULL;
    while (going && (place = world_object(world, place->location)) != NULL) {
        /* As on the server, #0 means that there is no object to stop at. */
        if (stop != SYSTEM_OBJECT &&
            (call_flag(call, 2, false) ? hierarchy_descends(world, place->id, stop)
                                       : place->id == stop)) {
            break;
        }
        going = task_charge_world(call->task) &&
                list_append(call->meter, &places, value_obj(place->id));
    }
    return value_if(going, places);
}

static Value builtin_players(const Call *call)
{
    return ids_to_list(call->meter, &access_world(call)->players);
}

static Value builtin_is_player(const Call *call)
{
    const Object *const object = access_object(call, call->args[0]);
    return object == NULL ? VALUE_FAILED : value_int((object->flags & FLAG_PLAYER) != 0);
}

static Value builtin_set_player_flag(const Call *call)
{
    if (access_object(call, call->args[0]) == NULL || !access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    object_set_player(access_world(call), call->args[0].integer, value_is_true(call->args[1]));
    if (!value_is_true(call->args[1])) {
        connection_close(connection_of(call->task->machine, call->args[0].integer), CLOSED_BY_BOOT);
    }
    return value_int(0);
}

static Value builtin_object_bytes(const Call *call)
{
    const Object *const object = access_any_object_or(call, call->args[0], E_INVIND);
    if (object == NULL || !access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    const int64_t bytes = memory_use_of_object(object);
    return value_if(meter_spend(call->meter, bytes / (int64_t)sizeof(Value)), value_int(bytes));
}

static const Builtin rows[] = {
    {{"is_player", 1, 1, "o"},
     builtin_is_player,
     BUILTIN_PLAIN,
     "(object) Whether it has the player flag."},
    {{"locate_by_name", 1, 2, "si"},
     builtin_locate_by_name,
     BUILTIN_PLAIN,
     "(text, case_matters) The objects whose names contain the text. For wizards."},
    {{"locations", 1, 3, "ooi"},
     builtin_locations,
     BUILTIN_PLAIN,
     "(object, stop, stop_is_parent) Its location, that one's, and so on, ending before `stop`."},
    {{"max_object", 0, 0, ""},
     builtin_max_object,
     BUILTIN_PLAIN,
     "() The highest number used so far."},
    {{"next_recycled_object", 0, 1, "o"},
     builtin_next_recycled_object,
     BUILTIN_PLAIN,
     "(start) The first recycled number from `start` on, or 0."},
    {{"object_bytes", 1, 1, "a"},
     builtin_object_bytes,
     BUILTIN_PLAIN,
     "(object) The memory that it takes here, with its values and verbs. For wizards."},
    {{"owned_objects", 1, 1, "o"},
     builtin_owned_objects,
     BUILTIN_PLAIN,
     "(owner) The objects that it owns."},
    {{"players", 0, 0, ""}, builtin_players, BUILTIN_PLAIN, "() All objects with the player flag."},
    {{"recycled_objects", 0, 0, ""},
     builtin_recycled_objects,
     BUILTIN_PLAIN,
     "() The unused numbers up to `max_object()`."},
    {{"renumber", 1, 1, "o"},
     builtin_renumber,
     BUILTIN_PLAIN,
     "(object) Gives it the lowest free number below its own. For wizards."},
    {{"reset_max_object", 0, 0, ""},
     builtin_reset_max_object,
     BUILTIN_PLAIN,
     "() Lets the numbers above the last valid object be used again. For wizards."},
    {{"set_player_flag", 2, 2, "oa"},
     builtin_set_player_flag,
     BUILTIN_PLAIN,
     "(object, flag) Makes it a player or not. For wizards."},
    {{"valid", 1, 1, "a"}, builtin_valid, BUILTIN_PLAIN, "(object) Whether it exists."},
};

FAMILY(objects, "Objects");
