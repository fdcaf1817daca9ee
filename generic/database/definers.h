/*
 * Which objects define each object's properties, worked out for a whole world in one pass. A
 * layout tells the same, but walks the ancestors, and doing so for every object is quadratic.
 */
#ifndef MOO_DEFINERS_H
#define MOO_DEFINERS_H

#include "world/world.h"

typedef ARRAY(int64_t) SerialArray;

typedef struct {
    Tcl_Size first, count;  /* its part of `ids` */
    Tcl_Size waiting;       /* parents that have not been traced */
    ObjectId last_heir;     /* the last object whose definers it joined, plus one */
    SerialArray *waif_keys; /* made on demand */
} ObjectDefiners;

typedef struct {
    const World *world;
    ObjectDefiners *objects; /* by object_index() */
    IdArray ids;
    IdArray order; /* each object after its parents */
    Tcl_Size traced;
} Definers;

/* The inverse of world_nth_object(). */
static inline Tcl_Size object_index(const World *world, ObjectId id)
{
    return (Tcl_Size)(id_is_anonymous(id) ? world->objects.count + (id - FIRST_ANONYMOUS_ID) : id);
}

static inline ObjectDefiners *definers_of(const Definers *definers, ObjectId id)
{
    return &definers->objects[object_index(definers->world, id)];
}

/* The world's parents and children must agree, and it must not change meanwhile. */
void definers_init(Definers *definers, const World *world);
void definers_free(Definers *definers);

/* Traces one more object. NOTHING when none is left but those in or under a cycle. */
ObjectId definers_next(Definers *definers);

/* Once all are traced: an object that is its own ancestor, or NOTHING. It spoils `waiting`. */
ObjectId definers_find_cycle(Definers *definers);

/* In the order of a database: the object itself first. Those that define nothing are left out. */
static inline const Object *definers_at(const Definers *definers, ObjectId id, Tcl_Size index)
{
    return world_any_object(definers->world,
                            definers->ids.items[definers_of(definers, id)->first + index]);
}

/* The serials of the properties that a waif of this class has, as a database numbers them. */
BORROWED const SerialArray *definers_waif_keys(Definers *definers, ObjectId class_);

#endif
