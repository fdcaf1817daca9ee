#include "inspect/portrait.h"

#include "value/builder.h"
#include "value/list.h"
#include "value/map.h"
#include "value/waif.h"
#include "world/anonymous.h"
#include "world/preposition.h"
#include "world/property.h"
#include "world/verb_code.h"

Value portrait_of_code(Meter *meter, const World *world, const Verb *verb)
{
    return verb->source.type == TYPE_STR ? verb_code_listing(meter, world, verb, NULL, false, true)
                                         : text_from_c("");
}

Value portrait_of_flags(unsigned flags, const char *letters)
{
    Builder out;
    builder_init(&out, NULL);
    for (; *letters != '\0'; letters++, flags >>= 1) {
        builder_add(&out, letters, (Tcl_Size)(flags & 1));
    }
    return builder_finish(&out);
}

Value portrait_of_object_flags(unsigned flags)
{
    static const struct {
        ObjectFlag flag;
        const char *word;
    } words[] = {{FLAG_PLAYER, "player"}, {FLAG_PROGRAMMER, "programmer"},
                 {FLAG_WIZARD, "wizard"}, {FLAG_READ, "r"},
                 {FLAG_WRITE, "w"},       {FLAG_FERTILE, "f"},
                 {FLAG_ANONYMOUS, "a"}};
    Builder out;
    builder_init(&out, NULL);
    for (Tcl_Size i = 0; i < COUNT_OF(words); i++) {
        if ((flags & words[i].flag) != 0) {
            builder_add_c(&out, out.size > 0 ? " " : "");
            builder_add_c(&out, words[i].word);
        }
    }
    return builder_finish(&out);
}

bool slot_is_as_inherited(World *world, const Object *object, Tcl_Size index, bool from_all)
{
    const PropertySlot *const slot = &object->slots.items[index];
    const Object *giver = property_giver(world, object, &index);
    bool is_so = giver != NULL && slot->value.type == TYPE_CLEAR;
    while (is_so && giver != NULL) {
        const PropertySlot usual = property_slot_from(world, object, &giver->slots.items[index]);
        is_so = slot->flags == usual.flags && slot->owner_code == usual.owner_code;
        giver = from_all ? property_giver(world, giver, &index) : NULL;
    }
    return is_so;
}

static Value portrait_of_waif(Meter *meter, World *world, const Waif *waif)
{
    const Object *const class_ = world_waif_class(world, waif);
    if (class_ == NULL) {
        return map_new();
    }
    const Layout *const layout = layout_of(world, class_->id);
    Value held = map_new();
    for (Tcl_Size i = 0; i < layout->count; i++) {
        const PropertyDefinition *const definition = &layout->entries[i].definition;
        const MapNode *const node = map_find(waif->properties.map, value_int(definition->serial));
        if (node != NULL && !map_put(meter, &held, definition->name, value_retain(node->value))) {
            return value_if(false, held);
        }
    }
    return MAP_OF(meter, {"class", value_obj(waif->class_)}, {"owner", value_obj(waif->owner)},
                  {"properties", held});
}

static Value portrait_of_slots(Meter *meter, World *world, const Object *object)
{
    const Layout *const layout = layout_of(world, object->id);
    Value held = map_new();
    bool added = true;
    for (Tcl_Size i = 0; i < layout->count && added; i++) {
        const PropertySlot *const slot = &object->slots.items[i];
        if (!slot_is_as_inherited(world, object, i, false)) {
            Value row =
                LIST_OF(value_obj(slot_owner(world, slot)), portrait_of_flags(slot->flags, "rwc"));
            row = value_if(slot->value.type == TYPE_CLEAR ||
                               list_append(meter, &row, value_retain(slot->value)),
                           row);
            added = !value_failed(row) &&
                    map_put(meter, &held, layout->entries[i].definition.name, row);
        }
    }
    return value_if(added, held);
}

static Value portrait_of_verbs(Meter *meter, const World *world, const Object *object)
{
    const Value verbs = list_reserved(object->verbs.count);
    for (Tcl_Size i = 0; i < object->verbs.count; i++) {
        const Verb *const verb = object->verbs.items[i];
        const Value code = portrait_of_code(meter, world, verb);
        if (value_failed(code)) {
            return value_if(false, verbs);
        }
        list_push(verbs.list, LIST_OF(value_retain(verb->names), value_obj(verb->owner),
                                      portrait_of_flags(verb->flags, "rwxd"),
                                      text_from_c(specifier_name(verb->direct)),
                                      text_from_c(preposition_name(verb->preposition)),
                                      text_from_c(specifier_name(verb->indirect)), code));
    }
    return verbs;
}

Value portrait_of_holder(Meter *meter, World *world, Value holder)
{
    if (holder.type == TYPE_WAIF) {
        return portrait_of_waif(meter, world, holder.waif);
    }
    const Object *const object = anonymous_object(world, holder.anon);
    if (object == NULL) {
        return map_new();
    }
    const Value parents = ids_to_list(meter, &object->parents);
    const Value slots = portrait_of_slots(meter, world, object);
    const Value verbs = portrait_of_verbs(meter, world, object);
    if (value_failed(parents) || value_failed(slots) || value_failed(verbs)) {
        value_release(parents);
        value_release(slots);
        return value_if(false, verbs);
    }
    return MAP_OF(meter, {"name", value_retain(object->name)}, {"owner", value_obj(object->owner)},
                  {"flags", portrait_of_object_flags(object->flags)}, {"parents", parents},
                  {"properties", slots}, {"verbs", verbs});
}
