/*
 * An object has a slot for every property that it or an ancestor defines. Its layout says which is
 * which: the farthest ancestor's come first, so that under single inheritance a property has the
 * same index on every object that has it, and one cached index serves them all.
 */
#ifndef MOO_PROPERTY_H
#define MOO_PROPERTY_H

#include "world/layout.h"
#include "world/slot_owner.h"

/* The properties that every object has, which are fields and not slots. */
#define MOO_ATTRIBUTES(X)       \
    X(NAME, "name")             \
    X(OWNER, "owner")           \
    X(PROGRAMMER, "programmer") \
    X(WIZARD, "wizard")         \
    X(R, "r")                   \
    X(W, "w")                   \
    X(F, "f")                   \
    X(A, "a")                   \
    X(LOCATION, "location")     \
    X(CONTENTS, "contents")     \
    X(LAST_MOVE, "last_move")

typedef enum {
#define X(name, spelling) ATTRIBUTE_##name,
    MOO_ATTRIBUTES(X)
#undef X
    ATTRIBUTE_COUNT,
    NO_ATTRIBUTE = ATTRIBUTE_COUNT
} Attribute;

const char *attribute_name(Attribute attribute);
Attribute attribute_named(Tcl_Obj *name);

/* The index of a slot of a valid object, or NO_PROPERTY. It knows nothing of attributes. */
Tcl_Size property_find(World *world, ObjectId id, Tcl_Obj *name);

/* The value of a property by name, with no permission asked; TYPE_NONE if either is missing. */
BORROWED Value property_peek(World *world, ObjectId id, const char *name);

/* Whether the object is the definer of its slot `index`, which may be NO_PROPERTY. */
static inline bool property_is_own(const Object *object, Tcl_Size index)
{
    return index != NO_PROPERTY && index >= object->slots.count - object->definitions.count;
}

/* The first object whose slot is not clear, up a short line of single parents; else NULL. */
static ALWAYS_INLINE const Object *property_near_holder(const World *world, const Object *object,
                                                        Tcl_Size index)
{
    for (int steps = 0; object->slots.items[index].value.type == TYPE_CLEAR; steps++) {
        if (UNLIKELY(object->parents.count != 1 || steps == FREE_STEPS ||
                     property_is_own(object, index))) {
            return NULL;
        }
        object = world->objects.items[object->parents.items[0]];
    }
    return object;
}

/* As the next, for when there is no near holder. It counts as work. */
BORROWED Value property_value_afar(World *world, const Object *object, Tcl_Size index);

/* A slot's value or, if it is clear, the inherited one. */
static inline BORROWED Value property_value(World *world, const Object *object, Tcl_Size index)
{
    const Object *const holder = property_near_holder(world, object, index);
    return holder != NULL ? holder->slots.items[index].value
                          : property_value_afar(world, object, index);
}

/* The first parent that has the property in slot `*index`, which becomes that parent's; or NULL. */
const Object *property_giver(World *world, const Object *object, Tcl_Size *index);

/* The clear slot that an object gets by inheriting one of an ancestor's. */
PropertySlot property_slot_from(World *world, const Object *heir, const PropertySlot *given);

/* The same, from its giver. If it has none, the slot is its owner's and has no flags. */
PropertySlot property_inherited_slot(World *world, const Object *object, Tcl_Size index);

/* Whether it is an attribute, the object has such a property, or a descendant defines one. */
bool property_is_taken(World *world, ObjectId id, Tcl_Obj *name);

/* The name must not be taken. */
void property_add(World *world, ObjectId id, Value name, PropertySlot slot);

/* For these two the object must be the definer of its slot `index`. */
void property_delete(World *world, ObjectId id, Tcl_Size index);
void property_rename(World *world, ObjectId id, Tcl_Size index, Value name);

/*
 * Deleting a definition may put the object's last one in its place. Their true order is that of
 * their serials, in which the first function lists the names and the second puts the whole world.
 */
Value property_names(Meter *meter, const Object *object);
void property_restore_order(World *world);

/*
 * Any other change to what an object defines or inherits goes between these two, which carry
 * over the slots that it and its descendants keep, and add those that they gain.
 */
typedef struct {
    IdArray objects;
    Layout **layouts;
} Reshaping;

Reshaping property_begin_reshaping(World *world, ObjectId id);
void property_end_reshaping(World *world, TAKEN Reshaping reshaping);

/* The same as both, for an object that had no properties, no parents and no children. */
void property_inherit(World *world, ObjectId id);

#endif
