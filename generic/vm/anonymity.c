#include "vm/anonymity.h"

#include "value/list.h"
#include "world/anonymous.h"

enum {
    ENTRY_THIS = 0,
    ENTRY_DEFINER = 3
};

void anonymity_veil(World *world, ObjectId viewer, Value *receiver, Value *definer)
{
    if (receiver->type != TYPE_ANON) {
        return;
    }
    const Object *const object = anonymous_object(world, receiver->anon);
    if (!world_is_wizard(world, viewer) &&
        (object == NULL || viewer == NOTHING || object->owner != viewer)) {
        value_store(receiver, anonymous_new_invalid(world));
    }
    /* A database may give one verbs of its own, which nothing else inherits. */
    if (definer->type == TYPE_ANON ||
        (definer->type == TYPE_OBJ && id_is_anonymous(definer->integer))) {
        value_store(definer, value_retain(*receiver));
    }
}

void anonymity_veil_stack(World *world, ObjectId viewer, Value stack)
{
    for (Tcl_Size i = 0; i < stack.list->length; i++) {
        Value *const entry = stack.list->items[i].list->items;
        anonymity_veil(world, viewer, &entry[ENTRY_THIS], &entry[ENTRY_DEFINER]);
    }
}
