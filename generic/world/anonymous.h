/*
 * An anonymous object is a counted value, an Anon, that stands for an ordinary Object in a second
 * table of the world. That Object's `id` is one that MOO code never sees: world_object() knows
 * nothing of it, while world_any_object(), world_edit() and the functions on layouts, properties,
 * verbs and parents all take it. It is in its parents' `anonymous_children`, not their `children`.
 *
 * A clone has its own Anons, with the same ids and serials. So an Anon of the original, such as a
 * task holds, also finds its Object in a clone that has not changed since.
 */
#ifndef MOO_ANONYMOUS_H
#define MOO_ANONYMOUS_H

#include "value/waif.h"
#include "world/world.h"

/* A valid one with no name, owner or parents. Give it those with object_set_parents(), or fill in
 * its Object and then call anonymous_link(). */
Value anonymous_new(World *world);

/* One that is not valid, and equals no other. */
Value anonymous_new_invalid(World *world);

/* Tells its parents, which must be valid, of one whose `parents` were filled in directly. */
void anonymous_link(World *world, ObjectId id);

/* NULL if it is not valid. */
static inline const Object *anonymous_object(const World *world, const Anon *anon)
{
    const Object *const object = anon->census != NULL && anon->place < world->anonymous.count
                                     ? world->anonymous.items[anon->place]
                                     : NULL;
    return object != NULL && object->serial == anon->serial ? object : NULL;
}

/* The object that a value of any type stands for, numbered or anonymous; else NULL. */
static inline const Object *world_object_of(const World *world, Value value)
{
    return value.type == TYPE_OBJ    ? world_object(world, value.integer)
           : value.type == TYPE_ANON ? anonymous_object(world, value.anon)
                                     : NULL;
}

/* The other way round, for the id of a valid object of either kind. */
static inline BORROWED Value world_value_of(const World *world, ObjectId id)
{
    return id_is_anonymous(id) ? value_anon(world->census.anons.items[id - FIRST_ANONYMOUS_ID])
                               : value_obj(id);
}

/* To list them all, go through the places below `world->anonymous.count`. TYPE_NONE if vacant. */
BORROWED Value anonymous_at(const World *world, Tcl_Size place);

/* Makes a valid one invalid, and lets go of its properties. No verb is called. */
void anonymous_destroy(World *world, Anon *anon);

/* NULL if it has been recycled, even if another object now has its number. */
static inline const Object *world_waif_class(const World *world, const Waif *waif)
{
    const Object *const class_ = world_object(world, waif->class_);
    return class_ != NULL && class_->serial == waif->class_serial ? class_ : NULL;
}

/* Every waif must be given to its world, or its `recycle` verb will not be called. */
void world_adopt_waif(World *world, Value waif);

/* Has a waif's or anonymous object's `recycle` verb called between tasks, and it then destroyed. */
void world_queue_finalization(World *world, Value value);

/* A list of those that are waiting for that, oldest first. */
Value world_pending_finalization(const World *world);

#endif
