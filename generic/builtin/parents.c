/* Parents and children. */
#include "builtin/parents.h"
#include "builtin/access.h"
#include "builtin/families.h"
#include "value/list.h"
#include "value/waif.h"
#include "vm/waif_access.h"
#include "world/anonymous.h"
#include "world/hierarchy.h"
#include "world/layout.h"
#include "world/object.h"

static Tcl_Size count_of(Value objects)
{
    return objects.type == TYPE_LIST ? objects.list->length : objects.integer != NOTHING;
}

static Value object_at(Value objects, Tcl_Size index)
{
    return objects.type == TYPE_LIST ? list_at(objects.list, index) : objects;
}

bool parents_are_valid(const Call *call, Value parents)
{
    bool is_valid = meter_spend(call->meter, count_of(parents));
    for (Tcl_Size i = 0; i < count_of(parents) && is_valid; i++) {
        is_valid = access_object(call, object_at(parents, i)) != NULL;
    }
    return is_valid;
}

bool parents_are_permitted(const Call *call, Value parents, ObjectFlag flag)
{
    bool is_permitted = true;
    for (Tcl_Size i = 0; i < count_of(parents) && is_permitted; i++) {
        const Value parent = object_at(parents, i);
        is_permitted = access_check(
            call, access_allows(call, world_object(access_world(call), parent.integer), flag),
            parent);
    }
    return is_permitted;
}

bool parents_are_possible(const Call *call, ObjectId id, Value parents)
{
    World *const world = access_world(call);
    if (count_of(parents) > MOST_PARENTS) {
        return REFUSE(call->meter, E_QUOTA, "an object may have at most %v parents",
                      value_int(MOST_PARENTS));
    }
    for (Tcl_Size i = 0; id != NOTHING && i < count_of(parents); i++) {
        if (hierarchy_descends(world, object_at(parents, i).integer, id)) {
            return REFUSE(call->meter, E_RECMOVE, "%v would be its own ancestor", value_obj(id));
        }
    }
    for (Tcl_Size i = 0; i < count_of(parents); i++) {
        for (Tcl_Size j = 0; j < i; j++) {
            if (object_at(parents, i).integer == object_at(parents, j).integer) {
                return REFUSE(call->meter, E_INVARG, "%v is given twice as a parent",
                              object_at(parents, i));
            }
        }
    }
    bool clashes = object_parents_clash(world, id, parents);
    for (Tcl_Size i = 0; i < count_of(parents) && !clashes; i++) {
        clashes = layout_of(world, object_at(parents, i).integer)->hides;
    }
    return !clashes ||
           REFUSE(call->meter, E_INVARG, "two properties would have one name under %v", parents);
}

/* Every descendant gains a slot for each of the parents' properties. */
static bool can_afford(const Call *call, ObjectId id, Value parents)
{
    World *const world = access_world(call);
    size_t slots = 0;
    for (Tcl_Size i = 0; i < count_of(parents); i++) {
        slots += (size_t)world_object(world, object_at(parents, i).integer)->slots.count;
    }
    const IdArray family = hierarchy_top_down(world, id);
    free(family.items);
    const size_t bytes = slots * (size_t)family.count * sizeof(PropertySlot);
    return bytes <= MOST_VALUE_BYTES
               ? meter_charge(call->meter, bytes)
               : HALT(call->meter, LIMIT_MEMORY,
                      "a change of parents may add at most %v bytes of properties",
                      value_int(MOST_VALUE_BYTES));
}

static Value builtin_chparents(const Call *call)
{
    const Value parents = call->args[1];
    if (!access_are_objects(parents)) {
        return RAISE(call->meter, E_TYPE, "parents must be objects, not %v", parents);
    }
    const Object *const object = access_any_object(call, call->args[0]);
    if (object == NULL || !parents_are_valid(call, parents) ||
        !access_check(call, access_acts_for(call, object->owner), call->args[0]) ||
        !parents_are_permitted(call, parents, FLAG_FERTILE) ||
        !parents_are_possible(call, object->id, parents) ||
        !can_afford(call, object->id, parents)) {
        return VALUE_FAILED;
    }
    object_set_parents(access_world(call), object->id, parents);
    return value_int(0);
}

static Value builtin_parent(const Call *call)
{
    const Object *const object = access_any_object(call, call->args[0]);
    return object == NULL
               ? VALUE_FAILED
               : value_obj(object->parents.count == 0 ? NOTHING : object->parents.items[0]);
}

static Value builtin_parents(const Call *call)
{
    const Object *const object = access_any_object(call, call->args[0]);
    return object == NULL ? VALUE_FAILED : ids_to_list(call->meter, &object->parents);
}

static Value builtin_children(const Call *call)
{
    const Object *const object = access_any_object(call, call->args[0]);
    return object == NULL ? VALUE_FAILED : ids_to_list(call->meter, &object->children);
}

static Value relations(const Call *call, IdArray (*gather)(World *, ObjectId))
{
    const Object *const object = access_any_object(call, call->args[0]);
    if (object == NULL) {
        return VALUE_FAILED;
    }
    const IdArray all = gather(access_world(call), object->id);
    const Tcl_Size skipped = !call_flag(call, 1, false);
    const Value list =
        ids_to_list(call->meter, &(IdArray){all.items + skipped, all.count - skipped, 0});
    free(all.items);
    if (!value_failed(list) && skipped == 0) {
        value_store(&list.list->items[0], value_retain(call->args[0]));
    }
    return list;
}

static Value builtin_ancestors(const Call *call)
{
    return relations(call, hierarchy_ancestors);
}

static Value builtin_descendants(const Call *call)
{
    return relations(call, hierarchy_descendants);
}

/* The first of some objects that `id` is or inherits from, else #-1; or VALUE_FAILED. */
static Value first_ancestor_among(const Call *call, ObjectId id, Value candidates)
{
    for (Tcl_Size i = 0; i < count_of(candidates); i++) {
        const Object *const candidate =
            world_object_of(access_world(call), object_at(candidates, i));
        if (candidate != NULL && hierarchy_descends(access_world(call), id, candidate->id)) {
            return object_at(candidates, i);
        }
        access_world(call)->work++;
        if (!task_charge_world(call->task)) {
            return VALUE_FAILED;
        }
    }
    return value_obj(NOTHING);
}

static bool check_candidates(const Call *call)
{
    return call->count < 2 || access_are_objects(call->args[1]) ||
           REFUSE(call->meter, E_TYPE, "expected an object or a list of them, not %v",
                  call->args[1]);
}

static Value builtin_isa(const Call *call)
{
    const Value subject = call->args[0];
    if (!access_is_object(call, subject) ||
        (call->args[1].type != TYPE_ANON && !check_candidates(call))) {
        return VALUE_FAILED;
    }
    const Object *const object = world_object_of(access_world(call), subject);
    const ObjectId id = subject.type == TYPE_WAIF
                            ? waif_access_class(access_world(call), subject.waif)
                        : object != NULL ? object->id
                                         : NOTHING;
    const Value found = first_ancestor_among(call, id, call->args[1]);
    return value_failed(found) || call_flag(call, 2, false) ? value_retain(found)
                                                            : value_int(found.integer != NOTHING);
}

static Value builtin_occupants(const Call *call)
{
    const Value objects = call->args[0];
    if (!access_are_objects(objects)) {
        return RAISE(call->meter, E_INVARG, "expected a list of objects, not %v", objects);
    }
    if (!parents_are_valid(call, objects) || !check_candidates(call)) {
        return VALUE_FAILED;
    }
    const bool players_only = call_flag(call, 2, call->count == 1);
    const Value chosen = list_new(call->meter, objects.list->length);
    for (Tcl_Size i = 0; i < objects.list->length && !value_failed(chosen); i++) {
        const Value object = list_at(objects.list, i);
        const Value found =
            call->count == 1 ? object : first_ancestor_among(call, object.integer, call->args[1]);
        if (value_failed(found)) {
            return value_if(false, chosen);
        }
        if ((found.integer != NOTHING) != call_flag(call, 3, false) &&
            (!players_only || world_has_flag(access_world(call), object.integer, FLAG_PLAYER))) {
            list_push(chosen.list, object);
        }
    }
    return chosen;
}

static const Builtin rows[] = {
    {{"ancestors", 1, 2, "aa"},
     builtin_ancestors,
     BUILTIN_PLAIN,
     "(object, with_itself) Its parents, theirs, and so on, in the order of lookup."},
    {{"children", 1, 1, "a"},
     builtin_children,
     BUILTIN_PLAIN,
     "(object) The objects that have it as a parent."},
    {{"chparent", 2, 2, "ao"},
     builtin_chparents,
     BUILTIN_PLAIN,
     "(object, parent) Gives it one new parent, or none for #-1."},
    {{"chparents", 2, 2, "al"},
     builtin_chparents,
     BUILTIN_PLAIN,
     "(object, parents) Gives it a list of new parents, at most 256."},
    {{"descendants", 1, 2, "aa"},
     builtin_descendants,
     BUILTIN_PLAIN,
     "(object, with_itself) Its children, theirs, and so on."},
    {{"isa", 2, 3, "aai"},
     builtin_isa,
     BUILTIN_PLAIN,
     "(object, parents, which) Whether it is or inherits from any of them; with `which`, the first "
     "such or #-1."},
    {{"occupants", 1, 4, "laii"},
     builtin_occupants,
     BUILTIN_PLAIN,
     "(objects, parents, players_only, inverse) Those that `isa` accepts; with no parents, the "
     "players."},
    {{"parent", 1, 1, "a"}, builtin_parent, BUILTIN_PLAIN, "(object) Its first parent, or #-1."},
    {{"parents", 1, 1, "a"}, builtin_parents, BUILTIN_PLAIN, "(object) All its parents."},
};

FAMILY(parents, "Parents and children");
