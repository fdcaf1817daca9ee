/* Reading and writing properties, with their permissions. */
#ifndef MOO_PROPERTY_ACCESS_H
#define MOO_PROPERTY_ACCESS_H

#include "vm/task.h"
#include "world/property.h"

static inline bool property_access_allows(const World *world, const PropertySlot *slot,
                                          PropertyFlag access, ObjectId who)
{
    return (slot->flags & access) != 0 || slot_owner(world, slot) == who ||
           world_is_wizard(world, who);
}

/* Sets E_PERM, and gives false. */
bool property_access_refuse(Task *task, PropertyFlag access, Value holder, Value name);

/* As property_access_allows for the running programmer, with E_PERM. */
static inline bool property_access_check_access(Task *task, const PropertySlot *slot,
                                                PropertyFlag access, Value holder, Value name)
{
    return property_access_allows(task->machine->world, slot, access, task->frame->programmer) ||
           property_access_refuse(task, access, holder, name);
}

static ALWAYS_INLINE bool property_access_knows(const KnownSlot *known, const Object *object)
{
    return (size_t)known->index < (size_t)object->slots.count && object->layout != NULL &&
           object->layout->entries[known->index].definition.name.text == known->name.text;
}

/* Remembers a slot of an object whose layout has been made. */
static inline void property_access_learn(KnownSlot *known, const Object *object, Tcl_Size index)
{
    known->index = index;
    value_store(&known->name, value_retain(object->layout->entries[index].definition.name));
}

/* For an instruction whose NAME is a constant. */
static ALWAYS_INLINE PropertySite *property_access_site(const Frame *frame, const Instruction *at)
{
    return &frame->program->properties.items[~at->c];
}

/* The object in B, if it has the slot that the instruction's site found last time; else NULL. */
static ALWAYS_INLINE const Object *property_access_known_object(const World *world, Frame *frame,
                                                                const Instruction *at)
{
    const Value *const holder = frame_register(frame, at->b);
    const Object *const object =
        holder->type == TYPE_OBJ && at->c < 0 ? world_object(world, holder->integer) : NULL;
    return object != NULL &&
                   property_access_knows(&property_access_site(frame, at)->of_objects, object)
               ? object
               : NULL;
}

/*
 * The value that the site's slot inherits. The site remembers where it came from. TYPE_NONE if the
 * world's work has to be charged first.
 */
BORROWED Value property_access_inherit(Task *task, const Object *object, PropertySite *site);

/* The value of the site's slot, which the object has; TYPE_NONE to leave it to the full path. */
static ALWAYS_INLINE BORROWED Value property_access_read(Task *task, const Object *object,
                                                         PropertySite *site)
{
    const World *const world = task->machine->world;
    const PropertySlot *const slot = &object->slots.items[site->of_objects.index];
    if (UNLIKELY(!property_access_allows(world, slot, PROPERTY_READ, task->frame->programmer))) {
        return VALUE_NONE;
    }
    if (slot->value.type != TYPE_CLEAR) {
        return slot->value;
    }
    const KnownHolder *const known = &site->inherited;
    return known->edition == world->edition && known->edition != 0 && object->parents.count == 1 &&
                   object->parents.items[0] == known->parent
               ? world->objects.items[known->holder]->slots.items[site->of_objects.index].value
               : property_access_inherit(task, object, site);
}

/*
 * The slot that the instruction's site found last time, if it may be written as it lies; else NULL.
 * Filling a clear one changes what others inherit, which world_edit() has to know.
 */
static ALWAYS_INLINE PropertySlot *property_access_writable_slot(const World *world, Frame *frame,
                                                                 const Instruction *at)
{
    const Object *const object = property_access_known_object(world, frame, at);
    if (object == NULL || object->references > 1) {
        return NULL;
    }
    PropertySlot *const slot =
        &object->slots.items[property_access_site(frame, at)->of_objects.index];
    return slot->value.type != TYPE_CLEAR &&
                   property_access_allows(world, slot, PROPERTY_WRITE, frame->programmer)
               ? slot
               : NULL;
}

/* GET_PROPERTY and SET_PROPERTY, in full. */
bool property_access_get(Task *task, const Instruction *at);
bool property_access_set(Task *task, const Instruction *at);

/* Where a SET_PROPERTY that is about to run will store, if `subject` is there now; else NULL. */
Value *property_access_find_home(Task *task, const Instruction *at, Value subject);

#endif
