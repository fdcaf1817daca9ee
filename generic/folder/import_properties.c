/* Imports the properties of objects and waifs. */
#include "folder/import_parts.h"
#include "folder/schema.h"
#include "value/map.h"
#include "value/text.h"
#include "value/waif.h"
#include "world/ownership.h"
#include "world/property.h"

static bool refuse(Import *import, const Subject *subject, const DefProperty *property,
                   const char *complaint)
{
    return def_fail(import->set, subject->file, property->name_span, "the property \"%s\" %s",
                    text_bytes(property->name.text), complaint);
}

/* Changes what the property gives of the slot's owner, flags and value. */
static bool fill_slot(Import *import, const Subject *subject, const DefProperty *property,
                      PropertySlot *slot, bool is_own)
{
    const DefSource source = import_source(import, subject);
    if (!read_slot(import->world, &source, property, slot)) {
        return false;
    }
    ownership_note(import->world, slot_owner(import->world, slot), subject->id);
    /* The definer has nothing to inherit. */
    if (property->value.span.size == 0 && !is_own) {
        value_store(&slot->value, value_mark(TYPE_CLEAR));
    }
    return true;
}

static bool define(Import *import, const Subject *subject, const DefProperty *property)
{
    World *const world = import->world;
    if (property_is_taken(world, subject->id, property->name.text)) {
        return refuse(import, subject, property,
                      attribute_named(property->name.text) != NO_ATTRIBUTE
                          ? "is built in"
                          : "is defined by a descendant");
    }
    PropertySlot slot = {value_int(0),
                         slot_owner_code(world, world_any_object(world, subject->id)->owner),
                         USUAL_PROPERTY_FLAGS};
    const bool is_filled = fill_slot(import, subject, property, &slot, true);
    if (is_filled) {
        property_add(world, subject->id, property->name, slot);
    }
    value_release(slot.value);
    return is_filled;
}

static bool override_name(Import *import, const Subject *subject, const DefProperty *property)
{
    if (attribute_named(property->name.text) != ATTRIBUTE_NAME || property->value.span.size == 0) {
        return refuse(import, subject, property, "is not inherited; define it with \"property\"");
    }
    const Value name =
        def_typed_value(import->set, subject->file, &property->value, &import->resolver, TYPE_STR);
    if (!value_failed(name)) {
        value_store(&world_edit(import->world, subject->id)->name, name);
    }
    return !value_failed(name);
}

/* The slots that a block has given so far. */
typedef struct {
    Names names;
    ARRAY(Tcl_Size) slots; /* the last for each name */
} Given;

/* A name that comes again means the slot that the last one hides, as with several parents. */
static Tcl_Size next_slot(World *world, ObjectId id, Given *given, Tcl_Obj *name, bool *is_again)
{
    const Tcl_Size number = names_add(&given->names, text_bytes(name), text_size(name));
    *is_again = number < given->slots.count;
    if (!*is_again) {
        ARRAY_PUSH(given->slots, property_find(world, id, name));
    } else if (given->slots.items[number] != NO_PROPERTY) {
        given->slots.items[number] =
            schema_hidden_slot(layout_of(world, id), given->slots.items[number]);
    }
    return given->slots.items[number];
}

static bool import_property(Import *import, const Subject *subject, const DefProperty *property,
                            Given *given)
{
    World *const world = import->world;
    bool is_again = false;
    const Tcl_Size index = next_slot(world, subject->id, given, property->name.text, &is_again);
    if (index == NO_PROPERTY) {
        return is_again                ? refuse(import, subject, property, "is given twice")
               : property->is_override ? override_name(import, subject, property)
                                       : define(import, subject, property);
    }
    Object *const object = world_edit(world, subject->id);
    const bool is_own = property_is_own(object, index);
    return is_own || property->is_override
               ? fill_slot(import, subject, property, &object->slots.items[index], is_own)
               : refuse(import, subject, property, "is inherited; set it with \"override\"");
}

bool import_properties(Import *import, const Subject *subject)
{
    Given given = {0};
    bool is_ok = true;
    for (Tcl_Size i = 0; is_ok && i < subject->block->properties.count; i++) {
        is_ok = import_property(import, subject, &subject->block->properties.items[i], &given);
    }
    names_free(&given.names);
    free(given.slots.items);
    return is_ok;
}

bool import_system_name(Import *import, const Subject *subject)
{
    World *const world = import->world;
    const Span span = subject->block->id.span;
    const Value name = text_from_bytes(def_bytes(subject->file, span), span.size);
    Tcl_UtfToLower(name.text->bytes);
    const Object *const system = world_object(world, SYSTEM_OBJECT);
    const Tcl_Size index =
        system == NULL ? NO_PROPERTY : property_find(world, SYSTEM_OBJECT, name.text);
    bool is_ok = true;
    if (index != NO_PROPERTY) {
        value_store(&world_edit(world, SYSTEM_OBJECT)->slots.items[index].value,
                    value_obj(subject->id));
    } else if (system != NULL && !property_is_taken(world, SYSTEM_OBJECT, name.text)) {
        property_add(world, SYSTEM_OBJECT, name,
                     (PropertySlot){value_obj(subject->id), slot_owner_code(world, system->owner),
                                    PROPERTY_READ});
    } else {
        is_ok = def_fail(import->set, subject->file, span,
                         "the object cannot become $%s, since #0 cannot have such a property",
                         text_bytes(name.text));
    }
    value_release(name);
    return is_ok;
}

static bool set_waif_property(Import *import, const Subject *subject, const DefProperty *property)
{
    Meter *const meter = &import->set->meter;
    World *const world = import->world;
    Waif *const waif = subject->member.waif;
    const Value name = text_from_obj(Tcl_ObjPrintf(":%s", text_bytes(property->name.text)));
    const Tcl_Size index = world_is_valid(world, waif->class_)
                               ? property_find(world, waif->class_, name.text)
                               : NO_PROPERTY;
    value_release(name);
    if (index == NO_PROPERTY) {
        return refuse(import, subject, property, "is not one that the waif's class gives it");
    }
    const Value value = import_value(import, subject, &property->value);
    if (value_failed(value) || value.type == TYPE_CLEAR) {
        return !value_failed(value);
    }
    if (value_is_true(waif_is_within(meter, waif, value))) {
        value_release(value);
        return refuse(import, subject, property, "would make the waif hold itself");
    }
    const int64_t serial = layout_of(world, waif->class_)->entries[index].definition.serial;
    return map_put(meter, &waif->properties, value_int(serial), value);
}

bool import_waif(Import *import, const Subject *subject)
{
    const DefSource source = import_source(import, subject);
    const DefBlock *const block = subject->block;
    Waif *const waif = subject->member.waif;
    bool is_ok =
        read_waif_attributes(&source, block, waif) &&
        (block->verbs.count == 0 || def_fail(import->set, subject->file, block->verbs.items[0].span,
                                             "a waif has no verbs of its own"));
    const Object *const class_ = world_object(import->world, waif->class_);
    waif->class_serial = class_ == NULL ? 0 : class_->serial;
    for (Tcl_Size i = 0; is_ok && i < block->properties.count; i++) {
        is_ok = set_waif_property(import, subject, &block->properties.items[i]);
    }
    return is_ok;
}
