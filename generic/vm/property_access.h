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

/* The slot that an instruction's site found last time, if the holder has the same there; else NULL.
 */
static ALWAYS_INLINE PropertySlot *property_access_cached_slot(const World *world, Frame *frame,
                                                               const Instruction *at,
                                                               PropertyFlag access)
{
    const Value *const holder = frame_register(frame, at->b);
    const Object *const object =
        holder->type == TYPE_OBJ && at->c < 0 ? world_object(world, holder->integer) : NULL;
    if (object == NULL || (access == PROPERTY_WRITE && object->references > 1)) {
        return NULL;
    }
    const KnownSlot *const known = &frame->program->properties.items[~at->c].of_objects;
    if (!property_access_knows(known, object)) {
        return NULL;
    }
    PropertySlot *const slot = &object->slots.items[known->index];
    return property_access_allows(world, slot, access, frame->programmer) ? slot : NULL;
}

/* GET_PROPERTY and SET_PROPERTY, in full. */
bool property_access_get(Task *task, const Instruction *at);
bool property_access_set(Task *task, const Instruction *at);

/* Where a SET_PROPERTY that is about to run will store, if `subject` is there now; else NULL. */
Value *property_access_find_home(Task *task, const Instruction *at, Value subject);

#endif
