/* Defining properties, and their owners and permissions. */
#include "builtin/access.h"
#include "builtin/families.h"
#include "value/list.h"
#include "vm/property_access.h"
#include "world/ownership.h"

static const char flag_letters[] = "rwc";

static Value builtin_properties(const Call *call)
{
    const Object *const object = access_readable(call);
    return object == NULL ? VALUE_FAILED : property_names(call->meter, object);
}

static Value not_found(const Call *call)
{
    return RAISE(call->meter, E_PROPNF, "%v has no such property as %v", call->args[0],
                 call->args[1]);
}

/* The slot that the first two arguments name, if the programmer may use it so; else NO_PROPERTY. */
static Tcl_Size find_slot(const Call *call, const Object *object, PropertyFlag access)
{
    const Tcl_Size index = object == NULL
                               ? NO_PROPERTY
                               : property_find(access_world(call), object->id, call->args[1].text);
    if (index == NO_PROPERTY) {
        if (object != NULL) {
            not_found(call);
        }
        return NO_PROPERTY;
    }
    return property_access_check_access(call->task, &object->slots.items[index], access,
                                        call->args[0], call->args[1])
               ? index
               : NO_PROPERTY;
}

static Value builtin_property_info(const Call *call)
{
    const Object *const object = access_any_object(call, call->args[0]);
    const Tcl_Size index = find_slot(call, object, PROPERTY_READ);
    if (index == NO_PROPERTY) {
        return VALUE_FAILED;
    }
    const PropertySlot *const slot = &object->slots.items[index];
    return LIST_OF(value_obj(slot_owner(access_world(call), slot)),
                   access_spell_flags(slot->flags, flag_letters));
}

/* Reads {owner, permissions}, which may go on with a new name. */
static bool parse_info(const Call *call, Value info, bool may_rename, PropertySlot *slot)
{
    if (!access_has_shape(info.list, "os") && !access_has_shape(info.list, "oss")) {
        return REFUSE(call->meter, E_TYPE, "expected {owner, permissions} but got %v", info);
    }
    if (access_object(call, list_at(info.list, 0)) == NULL) {
        return false;
    }
    slot->owner_code = slot_owner_code(access_world(call), list_at(info.list, 0).integer);
    return access_parse_flags(call, list_at(info.list, 1), flag_letters, &slot->flags) &&
           (may_rename || info.list->length == 2 ||
            REFUSE(call->meter, E_TYPE, "expected {owner, permissions} but got %v", info));
}

static bool is_free(const Call *call, ObjectId id, Value name)
{
    return !property_is_taken(access_world(call), id, name.text) ||
           REFUSE(call->meter, E_INVARG, "%v or a descendant has a property %v already",
                  value_obj(id), name);
}

static Value builtin_add_property(const Call *call)
{
    PropertySlot slot = {.value = call->args[2]};
    const Object *const object =
        parse_info(call, call->args[3], false, &slot) ? access_permitted(call, FLAG_WRITE) : NULL;
    const ObjectId owner = slot_owner(access_world(call), &slot);
    if (object == NULL || !access_check(call, access_acts_for(call, owner), value_obj(owner)) ||
        !is_free(call, object->id, call->args[1])) {
        return VALUE_FAILED;
    }
    if ((slot.flags & PROPERTY_CHOWN) != 0) {
        slot.owner_code = slot_owner_code(access_world(call), object->owner);
    }
    property_add(access_world(call), object->id, call->args[1], slot);
    return value_int(0);
}

static Value builtin_delete_property(const Call *call)
{
    const Object *const object = access_permitted(call, FLAG_WRITE);
    if (object == NULL) {
        return VALUE_FAILED;
    }
    const Tcl_Size index = property_find(access_world(call), object->id, call->args[1].text);
    if (!property_is_own(object, index)) {
        return not_found(call);
    }
    property_delete(access_world(call), object->id, index);
    return value_int(0);
}

static bool rename_slot(const Call *call, const Object *object, Tcl_Size index, Value name)
{
    if (!property_is_own(object, index)) {
        return REFUSE(call->meter, E_INVARG, "%v only inherits %v, and cannot rename it",
                      call->args[0], call->args[1]);
    }
    if (text_compare(name.text, call->args[1].text, false) != 0 &&
        !is_free(call, object->id, name)) {
        return false;
    }
    property_rename(access_world(call), object->id, index, name);
    return true;
}

static Value builtin_set_property_info(const Call *call)
{
    const Value info = call->args[2];
    const Object *const object = access_object(call, call->args[0]);
    PropertySlot wanted = {.owner_code = NOTHING};
    const Tcl_Size index = object != NULL && parse_info(call, info, true, &wanted)
                               ? find_slot(call, object, PROPERTY_WRITE)
                               : NO_PROPERTY;
    const ObjectId owner = slot_owner(access_world(call), &wanted);
    if (index == NO_PROPERTY ||
        !access_check(call,
                      wanted.owner_code == object->slots.items[index].owner_code ||
                          access_is_wizard(call),
                      value_obj(owner)) ||
        (info.list->length == 3 && !rename_slot(call, object, index, list_at(info.list, 2)))) {
        return VALUE_FAILED;
    }
    PropertySlot *const slot =
        &world_edit(access_world(call), call->args[0].integer)->slots.items[index];
    slot->owner_code = wanted.owner_code;
    slot->flags = wanted.flags;
    ownership_note(access_world(call), owner, call->args[0].integer);
    return value_int(0);
}

static Value builtin_clear_property(const Call *call)
{
    const Object *const object = access_any_object(call, call->args[0]);
    if (object != NULL && attribute_named(call->args[1].text) != NO_ATTRIBUTE) {
        return RAISE(call->meter, E_PERM, "the built-in property %v cannot be clear",
                     call->args[1]);
    }
    const Tcl_Size index = find_slot(call, object, PROPERTY_WRITE);
    if (index == NO_PROPERTY) {
        return VALUE_FAILED;
    }
    if (property_is_own(object, index)) {
        return RAISE(call->meter, E_INVARG, "%v defines %v, and has nothing to inherit",
                     call->args[0], call->args[1]);
    }
    value_store(&world_edit(access_world(call), object->id)->slots.items[index].value,
                value_mark(TYPE_CLEAR));
    return value_int(0);
}

static Value builtin_is_clear_property(const Call *call)
{
    if (call->args[0].type != TYPE_OBJ && call->args[0].type != TYPE_ANON) {
        return RAISE(call->meter, E_INVARG, "expected an object, not %t", call->args[0]);
    }
    const Object *const object = access_any_object(call, call->args[0]);
    if (object != NULL && attribute_named(call->args[1].text) != NO_ATTRIBUTE) {
        return value_int(0);
    }
    const Tcl_Size index = find_slot(call, object, PROPERTY_READ);
    return index == NO_PROPERTY ? VALUE_FAILED
                                : value_int(object->slots.items[index].value.type == TYPE_CLEAR);
}

static const Builtin rows[] = {
    {{"add_property", 4, 4, "asal"},
     builtin_add_property,
     BUILTIN_PLAIN,
     "(object, name, value, {owner, permissions}) Defines a property; the permissions are from "
     "`rwc`."},
    {{"clear_property", 2, 2, "as"},
     builtin_clear_property,
     BUILTIN_PLAIN,
     "(object, name) Makes it inherit the value again."},
    {{"delete_property", 2, 2, "as"},
     builtin_delete_property,
     BUILTIN_PLAIN,
     "(object, name) Removes a property that it defines."},
    {{"is_clear_property", 2, 2, "as"},
     builtin_is_clear_property,
     BUILTIN_PLAIN,
     "(object, name) Whether it inherits the value."},
    {{"properties", 1, 1, "a"},
     builtin_properties,
     BUILTIN_PLAIN,
     "(object) The names of those that it defines."},
    {{"property_info", 2, 2, "as"},
     builtin_property_info,
     BUILTIN_PLAIN,
     "(object, name) `{owner, permissions}`."},
    {{"set_property_info", 3, 3, "asl"},
     builtin_set_property_info,
     BUILTIN_PLAIN,
     "(object, name, {owner, permissions, new_name}) Changes them; the new name is optional."},
};

FAMILY(properties, "Properties");
