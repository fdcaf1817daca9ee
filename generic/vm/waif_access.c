#include "vm/waif_access.h"

#include "value/builder.h"
#include "value/index.h"
#include "value/list.h"
#include "value/map.h"
#include "value/waif.h"
#include "vm/call_builtin.h"
#include "vm/call_verb.h"
#include "vm/memory_cap.h"
#include "vm/property_access.h"
#include "world/anonymous.h"

ObjectId waif_access_class(const World *world, Waif *waif)
{
    if (world_waif_class(world, waif) == NULL) {
        waif->class_ = NOTHING;
    }
    return waif->class_;
}

Value waif_access_member_name(Value name)
{
    Builder out;
    builder_init(&out, NULL);
    builder_add_c(&out, ":");
    builder_add_text(&out, name.text);
    return builder_finish(&out);
}

/* One of the four properties that every waif has, else TYPE_NONE. */
static ALWAYS_INLINE Value own_property(Task *task, Waif *waif, Tcl_Obj *name,
                                        const PropertySite *site)
{
    if (site != NULL && site->of_waifs.name.type == TYPE_STR) {
        return VALUE_NONE;
    }
    const Attribute attribute = attribute_named(name);
    if (attribute == ATTRIBUTE_WIZARD || attribute == ATTRIBUTE_PROGRAMMER) {
        return value_int(0);
    }
    if (attribute == ATTRIBUTE_OWNER) {
        return value_obj(waif->owner);
    }
    return text_is_word(name->bytes, name->length, "class")
               ? value_obj(waif_access_class(task->machine->world, waif))
               : VALUE_NONE;
}

/* As property_find. A usual name needs no string to be made. */
static Tcl_Size find_member(World *world, ObjectId class_, Value name)
{
    char bytes[64] = ":";
    const Tcl_Size size = text_size(name.text);
    if (size < (Tcl_Size)sizeof bytes - 1) {
        memcpy(bytes + 1, name.text->bytes, (size_t)size);
        return layout_find(layout_of(world, class_), bytes, size + 1);
    }
    const Value marked = waif_access_member_name(name);
    const Tcl_Size index = property_find(world, class_, marked.text);
    value_release(marked);
    return index;
}

static NEVER_INLINE Tcl_Size find_slot_anew(Task *task, Value waif, Value name, PropertySite *site)
{
    World *const world = task->machine->world;
    const ObjectId class_ = waif_access_class(world, waif.waif);
    if (class_ == NOTHING) {
        RAISE(&task->meter, E_INVIND, "the class of this waif has been recycled");
        return NO_PROPERTY;
    }
    const Tcl_Size index = find_member(world, class_, name);
    if (index == NO_PROPERTY) {
        fault_missing(&task->meter, E_PROPNF, waif, name);
    } else if (site != NULL) {
        property_access_learn(&site->of_waifs, world_object(world, class_), index);
    }
    return index;
}

/* The index of the class's slot, if the programmer may use it so; else NO_PROPERTY and a fault. */
static ALWAYS_INLINE Tcl_Size find_slot(Task *task, Value waif, Value name, PropertySite *site,
                                        PropertyFlag access)
{
    const Object *const class_ = world_waif_class(task->machine->world, waif.waif);
    const Tcl_Size index =
        site != NULL && class_ != NULL && property_access_knows(&site->of_waifs, class_)
            ? site->of_waifs.index
            : find_slot_anew(task, waif, name, site);
    if (class_ == NULL || index == NO_PROPERTY) {
        return NO_PROPERTY;
    }
    PropertySlot slot = class_->slots.items[index];
    if ((slot.flags & PROPERTY_CHOWN) != 0) {
        slot.owner_code = slot_owner_code(task->machine->world, waif.waif->owner);
    }
    return property_access_check_access(task, &slot, access, waif, name) ? index : NO_PROPERTY;
}

/* For a slot that find_slot() has just given. */
static Value key_of(const World *world, const Waif *waif, Tcl_Size index)
{
    return value_int(world->objects.items[waif->class_]->layout->entries[index].definition.serial);
}

Value waif_access_get(Task *task, Value waif, Value name, PropertySite *site)
{
    World *const world = task->machine->world;
    const Value own = own_property(task, waif.waif, name.text, site);
    if (own.type != TYPE_NONE) {
        return own;
    }
    const Tcl_Size index = find_slot(task, waif, name, site, PROPERTY_READ);
    if (index == NO_PROPERTY) {
        return VALUE_FAILED;
    }
    const MapNode *const entry =
        map_find(waif.waif->properties.map, key_of(world, waif.waif, index));
    return value_retain(entry != NULL
                            ? entry->value
                            : property_value(world, world_object(world, waif.waif->class_), index));
}

static bool store(Task *task, Waif *waif, Value key, Value value)
{
    if (memory_cap_is_reached(task)) {
        const MapNode *const old = map_find(waif->properties.map, key);
        if (old == NULL ? !memory_cap_may_keep(task, (int64_t)sizeof *old + footprint_of(value))
                        : !memory_cap_may_store(task, old->value, value)) {
            return false;
        }
    }
    return map_put(&task->meter, &waif->properties, key, value_retain(value));
}

bool waif_access_set(Task *task, Value waif, Value name, PropertySite *site, Value value)
{
    Meter *const meter = &task->meter;
    if (own_property(task, waif.waif, name.text, site).type != TYPE_NONE) {
        return REFUSE(meter, E_PERM, "a waif's %s cannot be changed", name);
    }
    const Tcl_Size index = find_slot(task, waif, name, site, PROPERTY_WRITE);
    const Value is_cycle =
        index == NO_PROPERTY ? VALUE_FAILED : waif_is_within(meter, waif.waif, value);
    return !value_failed(is_cycle) &&
           (is_cycle.integer == 0 || REFUSE(meter, E_RECMOVE, "a waif cannot hold itself")) &&
           store(task, waif.waif, key_of(task->machine->world, waif.waif, index), value);
}

/* Only a class that a wizard owns may give indexing a meaning. */
static Value call_indexer(Task *task, Value waif, const char *verb, TAKEN Value args)
{
    const World *const world = task->machine->world;
    const Object *const class_ = world_object(world, waif_access_class(world, waif.waif));
    const Value name = text_from_c(verb);
    const FoundVerb found = call_verb_find(task, waif.waif->class_, name);
    Value result = VALUE_FAILED;
    if (class_ == NULL) {
        RAISE(&task->meter, E_INVIND, "the class of this waif has been recycled");
    } else if (found.verb == NULL || !world_is_wizard(world, class_->owner)) {
        RAISE(&task->meter, E_TYPE, "to index a waif, a wizard must own its class and give it %v",
              name);
    } else {
        result = call_verb_found(task, found, value_retain(waif), name, value_retain(args));
    }
    value_release(name);
    value_release(args);
    return result;
}

Flow waif_access_index(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    const Opcode opcode = instruction_opcode(at);
    const Value key = opcode == OP_INDEX_K
                          ? value_retain(frame->program->constants.items[at->c / REGISTER_SIZE])
                      : opcode == OP_INDEX ? frame_take(frame, at->c)
                                           : value_retain(*frame_register(frame, at->c));
    const Value result = call_indexer(task, *frame_register(frame, at->b), ":_index", LIST_OF(key));
    if (opcode != OP_DESCEND) {
        frame_use_up(frame, at->b);
    }
    return call_finish(task, result);
}

/* Where a SET_PATH has its value, which the containers on the way follow. */
static Register item_of(const Instruction *at)
{
    return at->b + (at->c + (instruction_extra(at) != 0 ? 2 : 0)) * REGISTER_SIZE;
}

static Value *container_at(Frame *frame, const Instruction *at, int32_t step)
{
    return frame_register(frame, step == 0 ? at->a : item_of(at) + step * REGISTER_SIZE);
}

bool waif_access_is_on_path(Frame *frame, const Instruction *at)
{
    const int32_t steps = instruction_opcode(at) == OP_SET_INDEX ? 1 : at->c;
    for (int32_t step = 0; step < steps; step++) {
        if (container_at(frame, at, step)->type == TYPE_WAIF) {
            return true;
        }
    }
    return false;
}

/* Stores an item back through containers and their keys, innermost first, which come in pairs. */
static Value store_outward(const Call *call, Value item)
{
    Value carried = value_retain(item);
    for (Tcl_Size count = call->count; count > 0 && !call->is_unwinding; count -= 2) {
        Value container = value_retain(call->args[count - 2]);
        const Value *const key = &call->args[count - 1];
        if (container.type == TYPE_WAIF) {
            const Value result = call_indexer(call->task, container, ":_set_index",
                                              LIST_OF(value_retain(*key), carried));
            value_release(container);

            return value_failed(result)
                       ? result
                       : call_verb_then(call, store_outward, list_copy_of(count - 2, call->args));
        }
        const bool stored = index_set(call->meter, &container, (IndexPath){key, 1, false}, carried);
        value_store(&carried, container);
        if (!stored) {
            return value_if(false, carried);
        }
    }
    return carried;
}

Flow waif_access_assign(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    const bool is_path = instruction_opcode(at) == OP_SET_PATH;
    const bool is_range = is_path && instruction_extra(at) != 0;
    const int32_t steps = is_path ? at->c : 1;
    ARRAY(Value) pairs = {0};
    for (int32_t step = 0; step < steps; step++) {
        ARRAY_PUSH(pairs, value_retain(*container_at(frame, at, step)));
        ARRAY_PUSH(pairs, frame_take(frame, at->b + step * REGISTER_SIZE));
    }
    const Value state = list_of(pairs.count, pairs.items);
    Value item = frame_take(frame, is_path ? item_of(at) : at->c);
    free(pairs.items);
    if (is_range) {
        Value sequence = value_take(container_at(frame, at, steps));
        const IndexPath range = {frame_register(frame, at->b + steps * REGISTER_SIZE), 0, true};
        const bool replaced = index_set(&task->meter, &sequence, range, item);
        value_store(&item, value_if(replaced, sequence));
    }
    if (is_path) {
        frame_clear(frame, at->b, item_of(at) + (steps + is_range) * REGISTER_SIZE);
    }
    const Call call = {task,        &task->meter, state.list->items, state.list->length,
                       NAME_ABSENT, false};
    const Value result = value_failed(item) ? item : store_outward(&call, item);
    value_release(item);
    value_release(state);
    return call_finish(task, result);
}
