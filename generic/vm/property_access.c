#include "vm/property_access.h"

#include "value/map.h"
#include "value/small_text.h"
#include "value/text.h"
#include "vm/memory_cap.h"
#include "vm/operate.h"
#include "vm/waif_access.h"
#include "world/anonymous.h"
#include "world/last_move.h"
#include "world/ownership.h"

/* A site's index is that of a slot, NO_PROPERTY, or one of these for an attribute. */
static Tcl_Size index_of_attribute(Attribute attribute)
{
    return NO_PROPERTY - 1 - (Tcl_Size)attribute;
}

static Attribute attribute_at(Tcl_Size index)
{
    return (Attribute)(NO_PROPERTY - 1 - index);
}

static PropertySite *site_of(const Frame *frame, const Instruction *at)
{
    return at->c < 0 ? property_access_site(frame, at) : NULL;
}

static BORROWED Value name_of(Frame *frame, const Instruction *at)
{
    return at->c < 0 ? site_of(frame, at)->name : *frame_register(frame, at->c);
}

static ALWAYS_INLINE Tcl_Size look_up(World *world, const Object *object, Tcl_Obj *name)
{
    const Layout *const layout =
        LIKELY(object->layout != NULL) ? object->layout : layout_make(world, object->id);
    const Tcl_Size index = layout_find_text(layout, name);
    if (LIKELY(index != NO_PROPERTY && !layout->entries[index].names_attribute &&
               name->length <= SMALL_TEXT)) {
        return index;
    }
    world->work += name->length / 8;
    const Attribute attribute = attribute_named(name);
    return attribute == NO_ATTRIBUTE ? index : index_of_attribute(attribute);
}

static NEVER_INLINE Tcl_Size look_up_for_site(World *world, const Object *object,
                                              PropertySite *site)
{
    const Tcl_Size index = look_up(world, object, site->name.text);
    if (index >= 0) {
        property_access_learn(&site->of_objects, object, index);
        site->inherited.edition = 0;
    } else if (index != NO_PROPERTY) {
        site->of_objects.index = index;
    }
    return index;
}

static ALWAYS_INLINE Tcl_Size resolve(World *world, const Object *object, Value name,
                                      PropertySite *site)
{
    if (site == NULL) {
        return look_up(world, object, name.text);
    }
    const KnownSlot *const known = &site->of_objects;
    return known->index < NO_PROPERTY || property_access_knows(known, object)
               ? known->index
               : look_up_for_site(world, object, site);
}

BORROWED Value property_access_inherit(Task *task, const Object *object, PropertySite *site)
{
    World *const world = task->machine->world;
    const Tcl_Size index = site->of_objects.index;
    const Object *const holder = property_near_holder(world, object, index);
    if (holder == NULL) {
        return task_owes_little(task) ? property_value_afar(world, object, index) : VALUE_NONE;
    }
    if (world->edition == 0) {
        world->edition = ++task->machine->runtime->last_edition;
    }
    site->inherited = (KnownHolder){world->edition, object->parents.items[0], holder->id};
    return holder->slots.items[index].value;
}

bool property_access_refuse(Task *task, PropertyFlag access, Value holder, Value name)
{
    return REFUSE(&task->meter, E_PERM,
                  access == PROPERTY_READ ? "%v may not read %v.%s" : "%v may not write %v.%s",
                  value_obj(task->frame->programmer), holder, name);
}

static NEVER_INLINE void refuse_operands(Meter *meter, Value holder, Value name)
{
    if ((holder.type == TYPE_OBJ || holder.type == TYPE_ANON) && name.type == TYPE_STR) {
        RAISE(meter, E_INVIND, "cannot use %v.%s: there is no such object", holder, name);
        return;
    }
    /* ToastStunt says "expected string" of a holder too, unless that is one. */
    const bool blames_holder = holder.type == TYPE_STR && name.type == TYPE_STR;
    const Value wrong = name.type != TYPE_STR ? name : holder;
    RAISE_MISMATCH(meter, fault_expect(blames_holder ? TYPE_OBJ : TYPE_STR), wrong,
                   "cannot use the property %v of %t", name, holder);
}

/* The index of an object's property, or NO_PROPERTY with a fault. */
static ALWAYS_INLINE Tcl_Size locate(Task *task, const Instruction *at, Value holder, Value name)
{
    World *const world = task->machine->world;
    const Object *const object = world_object_of(world, holder);
    if (UNLIKELY(object == NULL || name.type != TYPE_STR)) {
        refuse_operands(&task->meter, holder, name);
        return NO_PROPERTY;
    }
    const Tcl_Size index = resolve(world, object, name, site_of(task->frame, at));
    if (index == NO_PROPERTY) {
        fault_missing(&task->meter, E_PROPNF, holder, name);
    }
    return index;
}

static ObjectFlag flag_of(Attribute attribute)
{
    static const ObjectFlag flags[] = {[ATTRIBUTE_PROGRAMMER] = FLAG_PROGRAMMER,
                                       [ATTRIBUTE_WIZARD] = FLAG_WIZARD,
                                       [ATTRIBUTE_R] = FLAG_READ,
                                       [ATTRIBUTE_W] = FLAG_WRITE,
                                       [ATTRIBUTE_F] = FLAG_FERTILE,
                                       [ATTRIBUTE_A] = FLAG_ANONYMOUS};
    return flags[attribute];
}

static bool is_protected(const Task *task, Attribute attribute)
{
    return (task->machine->protected_attributes >> attribute & 1) != 0;
}

static bool runs_as_wizard(const Task *task)
{
    return world_is_wizard(task->machine->world, task->frame->programmer);
}

static Value get_attribute(Task *task, const Object *object, Attribute attribute, Value name)
{
    if (is_protected(task, attribute) && !runs_as_wizard(task)) {
        property_access_refuse(task, PROPERTY_READ,
                               world_value_of(task->machine->world, object->id), name);
        return VALUE_FAILED;
    }
    switch (attribute) {
    case ATTRIBUTE_NAME:
        return value_retain(object->name);
    case ATTRIBUTE_OWNER:
        return value_obj(object->owner);
    case ATTRIBUTE_LOCATION:
        return value_obj(object->location);
    case ATTRIBUTE_CONTENTS:
        return ids_to_list(&task->meter, &object->contents);
    case ATTRIBUTE_LAST_MOVE:
        meter_note(&task->meter, sizeof(Map) + 2 * (sizeof(MapNode) + sizeof(Tcl_Obj)));
        return last_move_of(task->machine->world, object);
    default:
        return value_int((object->flags & flag_of(attribute)) != 0);
    }
}

static bool may_set_attribute(const Task *task, const Object *object, Attribute attribute)
{
    const bool is_owners =
        attribute == ATTRIBUTE_NAME ? (object->flags & FLAG_PLAYER) == 0 : attribute >= ATTRIBUTE_R;
    return attribute < ATTRIBUTE_LOCATION &&
           (runs_as_wizard(task) || (is_owners && object->owner == task->frame->programmer &&
                                     !is_protected(task, attribute)));
}

static bool set_attribute(Task *task, Value holder, Attribute attribute, Value name, Value value)
{
    World *const world = task->machine->world;
    if ((attribute == ATTRIBUTE_NAME && value.type != TYPE_STR) ||
        (attribute == ATTRIBUTE_OWNER && value.type != TYPE_OBJ)) {
        return REFUSE(&task->meter, E_TYPE, "%v.%s cannot be %t", holder, name, value);
    }
    if (!may_set_attribute(task, world_object_of(world, holder), attribute)) {
        return property_access_refuse(task, PROPERTY_WRITE, holder, name);
    }
    if (holder.type == TYPE_ANON &&
        (attribute == ATTRIBUTE_WIZARD || attribute == ATTRIBUTE_PROGRAMMER)) {
        return REFUSE(&task->meter, E_INVARG, "an anonymous object cannot be a %s", name);
    }
    if (attribute == ATTRIBUTE_NAME && memory_cap_is_reached(task) &&
        !memory_cap_may_store(task, world_object_of(world, holder)->name, value)) {
        return false;
    }
    Object *const object = world_edit(world, world_object_of(world, holder)->id);
    if (attribute == ATTRIBUTE_NAME) {
        value_store(&object->name, value_retain(value));
    } else if (attribute == ATTRIBUTE_OWNER) {
        object->owner = value.integer;
        ownership_note(world, object->owner, object->id);
    } else {
        object->flags = value_is_true(value) ? object->flags | flag_of(attribute)
                                             : object->flags & ~(unsigned)flag_of(attribute);
    }
    return true;
}

static Value get(Task *task, const Instruction *at, Value holder, Value name)
{
    if (holder.type == TYPE_WAIF && name.type == TYPE_STR) {
        return waif_access_get(task, holder, name, site_of(task->frame, at));
    }
    const Tcl_Size index = locate(task, at, holder, name);
    if (index == NO_PROPERTY) {
        return VALUE_FAILED;
    }
    const Object *const object = world_object_of(task->machine->world, holder);
    if (index < 0) {
        return get_attribute(task, object, attribute_at(index), name);
    }
    return property_access_check_access(task, &object->slots.items[index], PROPERTY_READ, holder,
                                        name)
               ? value_retain(property_value(task->machine->world, object, index))
               : VALUE_FAILED;
}

static bool set(Task *task, const Instruction *at, Value holder, Value name, Value value)
{
    World *const world = task->machine->world;
    if (holder.type == TYPE_WAIF && name.type == TYPE_STR) {
        return waif_access_set(task, holder, name, site_of(task->frame, at), value);
    }
    const Tcl_Size index = locate(task, at, holder, name);
    if (index < 0) {
        return index != NO_PROPERTY &&
               set_attribute(task, holder, attribute_at(index), name, value);
    }
    const PropertySlot *const slot = &world_object_of(world, holder)->slots.items[index];
    if (!property_access_check_access(task, slot, PROPERTY_WRITE, holder, name) ||
        (memory_cap_is_reached(task) && !memory_cap_may_store(task, slot->value, value))) {
        return false;
    }
    frame_store(task->frame,
                &world_edit(world, world_object_of(world, holder)->id)->slots.items[index].value,
                value_retain(value));
    return true;
}

static ALWAYS_INLINE void use_up_operands(Frame *frame, const Instruction *at)
{
    frame_use_up(frame, at->b);
    if (at->c >= 0) {
        frame_use_up(frame, at->c);
    }
}

bool property_access_get(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    const Value value = task_owes_little(task) || task_charge_world(task)
                            ? get(task, at, *frame_register(frame, at->b), name_of(frame, at))
                            : VALUE_FAILED;
    use_up_operands(frame, at);
    return operate_deliver(frame, at, value);
}

bool property_access_set(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    const bool done = (task_owes_little(task) || task_charge_world(task)) &&
                      set(task, at, *frame_register(frame, at->b), name_of(frame, at),
                          *frame_register(frame, at->a));
    use_up_operands(frame, at);
    if (instruction_opcode(at) == OP_SET_PROPERTY) {
        frame_use_up(frame, at->a);
    }
    return done;
}

Value *property_access_find_home(Task *task, const Instruction *at, Value subject)
{
    Frame *const frame = task->frame;
    World *const world = task->machine->world;
    const Value holder = *frame_register(frame, at->b);
    const Value name = name_of(frame, at);
    const Object *const object = world_object_of(world, holder);
    if (object == NULL || name.type != TYPE_STR) {
        return NULL;
    }
    const PropertySlot *const slots = object->slots.items;
    const Tcl_Size index = resolve(world, object, name, site_of(frame, at));
    if (index < 0 || !value_is_same(slots[index].value, subject) ||
        !property_access_allows(world, &slots[index], PROPERTY_WRITE, frame->programmer)) {
        return NULL;
    }
    return &world_edit(world, object->id)->slots.items[index].value;
}
