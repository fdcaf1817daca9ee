/* Reading and writing properties, with their permissions. */
#ifndef MOO_MEMBER_H
#define MOO_MEMBER_H

#include "vm/task.h"
#include "world/property.h"

static inline bool member_allows(const World *world, const PropertySlot *slot, PropertyFlag access,
                                 ObjectId who)
{
    return (slot->flags & access) != 0 || slot->owner == who || world_is_wizard(world, who);
}

/* As member_allows for the running programmer, with E_PERM. */
bool member_check_access(Task *task, const PropertySlot *slot, PropertyFlag access, Value holder,
                         Value name);

/* The slot that an instruction's site found last time, if the holder has the same there; else NULL.
 */
static ALWAYS_INLINE PropertySlot *member_cached_slot(const World *world, Frame *frame,
                                                      const Instruction *at, PropertyFlag access)
{
    const Value *const holder = frame_register(frame, at->b);
    const Object *const object =
        holder->type == TYPE_OBJ && at->c < 0 ? world_object(world, holder->integer) : NULL;
    if (object == NULL || object->layout == NULL ||
        (access == PROPERTY_WRITE && object->references > 1)) {
        return NULL;
    }
    const MemberSite *const site = &frame->program->members.items[~at->c];
    if ((size_t)site->index >= (size_t)object->slots.count ||
        object->layout->entries[site->index].definition.name.text != site->witness.text) {
        return NULL;
    }
    PropertySlot *const slot = &object->slots.items[site->index];
    return member_allows(world, slot, access, frame->programmer) ? slot : NULL;
}

/* GET_PROPERTY and SET_PROPERTY, in full. */
bool member_get(Task *task, const Instruction *at);
bool member_set(Task *task, const Instruction *at);

/* Where a SET_PROPERTY that is about to run will store, if `subject` is there now; else NULL. */
Value *member_find_home(Task *task, const Instruction *at, Value subject);

#endif
