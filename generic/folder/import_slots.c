/*
 * An import changes one object at a time. So an old object may gain a slot from a parent that is
 * yet to change, or lose one that its new parent gives it again. This undoes the effects of that
 * order.
 */
#include "folder/import_parts.h"

#include "database/definers.h"
#include "folder/schema.h"
#include "world/ownership.h"
#include "world/property.h"

/* `before` has the slots of most objects. Where it has a copy, the waifs in that are not ours. */
void import_keep_slots(Import *import)
{
    const Tcl_Size count = world_count_entries(import->before);
    import->kept_slots = (PropertySlot **)memory_new((size_t)count * sizeof(PropertySlot *));
    for (Tcl_Size i = 0; i < count; i++) {
        const Object *const old = world_nth_object(import->before, i);
        const Object *const object = old == NULL ? NULL : world_any_object(import->world, old->id);
        if (object == old) {
            continue;
        }
        PropertySlot *const slots = memory_new((size_t)object->slots.count * sizeof *slots);
        for (Tcl_Size j = 0; j < object->slots.count; j++) {
            slots[j] = object->slots.items[j];
            value_retain(slots[j].value);
        }
        import->kept_slots[i] = slots;
    }
}

void import_drop_slots(const Import *import)
{
    for (Tcl_Size i = 0; i < world_count_entries(import->before); i++) {
        PropertySlot *const slots = import->kept_slots[i];
        for (Tcl_Size j = 0; slots != NULL && j < world_nth_object(import->before, i)->slots.count;
             j++) {
            value_release(slots[j].value);
        }
        free(slots);
    }
    free((void *)import->kept_slots);
}

void import_settle_slots(const Import *import, ObjectId id)
{
    World *const world = import->world;
    const Object *const old = world_any_object(import->before, id);
    const Object *const now = world_any_object(world, id);
    if (old == NULL || now == old || now->slots.count == now->definitions.count) {
        return;
    }
    const PropertySlot *const kept = import->kept_slots[object_index(import->before, id)];
    const PropertySlot *const old_slots = kept != NULL ? kept : old->slots.items;
    Object *const object = world_edit(world, id);
    const Layout *const had = layout_of(import->before, id);
    const Layout *const has = layout_of(world, id);
    for (Tcl_Size i = 0; i < has->count - object->definitions.count; i++) {
        const Tcl_Size index = layout_index_of(had, &has->entries[i], i);
        const PropertySlot slot =
            index == NO_PROPERTY ? property_inherited_slot(world, object, i) : old_slots[index];
        value_store(&object->slots.items[i].value, value_retain(slot.value));
        object->slots.items[i] = slot;
        if (index == NO_PROPERTY) {
            ownership_note(world, slot_owner(world, &slot), id);
        }
    }
}
