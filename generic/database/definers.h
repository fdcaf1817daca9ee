/*
 * Which objects define each object's properties, worked out for a whole world in one pass. A
 * layout tells the same, but walks the ancestors, and doing so for every object is quadratic.
 */
#ifndef MOO_DB_LINEAGE_H
#define MOO_DB_LINEAGE_H

#include "world/world.h"

typedef ARRAY(int64_t) SerialArray;

typedef struct {
    Tcl_Size first, count;  /* its part of `definers` */
    Tcl_Size waiting;       /* parents that have not been traced */
    ObjectId last_heir;     /* the last object whose definers it joined, plus one */
    SerialArray *waif_keys; /* made on demand */
} Descent;

typedef struct {
    const World *world;
    Descent *descents; /* by object */
    IdArray definers;
    IdArray order; /* each object after its parents */
    Tcl_Size traced;
} Lineage;

/* The world's parents and children must agree, and it must not change meanwhile. */
void lineage_init(Lineage *lineage, const World *world);
void lineage_free(Lineage *lineage);

/* Traces one more object. NOTHING when none is left but those in or under a cycle. */
ObjectId lineage_next(Lineage *lineage);

/* In the order of a database: the object itself first. Those that define nothing are left out. */
static inline const Object *lineage_definer(const Lineage *lineage, ObjectId id, Tcl_Size index)
{
    return world_object(lineage->world,
                        lineage->definers.items[lineage->descents[id].first + index]);
}

/* The serials of the properties that a waif of this class has, as a database numbers them. */
BORROWED const SerialArray *lineage_waif_keys(Lineage *lineage, ObjectId class_);

#endif
