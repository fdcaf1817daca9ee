#include "folder/write_blocks.h"

#include "value/compare.h"
#include "value/map.h"
#include "value/waif.h"
#include "world/anonymous.h"
#include "world/last_move.h"
#include "world/property.h"

static void add(Block *block, MemberKind kind, TAKEN Value name, TAKEN Value text)
{
    if (text_size(text.text) > 0) {
        ARRAY_PUSH(block->members, ((Member){kind, name, text}));
    } else {
        value_release(name);
        value_release(text);
    }
}

static void add_attribute(Speller *speller, Block *block, const char *name, TAKEN Value value)
{
    add(block, MEMBER_ATTRIBUTE, text_from_c(name), spell_attribute(speller, name, value));
    value_release(value);
}

static Value new_id_list(const ObjectId *ids, Tcl_Size count)
{
    const Value list = list_reserved(count);
    for (Tcl_Size i = 0; i < count; i++) {
        list_push(list.list, value_obj(ids[i]));
    }
    return list;
}

/* Those at the end that are in the order of their numbers go without saying. */
static void add_order(Speller *speller, Block *block, const char *name, const IdArray *ids)
{
    Tcl_Size count = ids->count - 1;
    while (count > 0 && ids->items[count - 1] < ids->items[count]) {
        count--;
    }
    if (count > 0) {
        add_attribute(speller, block, name, new_id_list(ids->items, count));
    }
}

static void add_parents(Speller *speller, Block *block, const Object *object)
{
    const Value loaded = archive_parents(speller->world, object);
    if (loaded.type == TYPE_LIST) {
        add_attribute(speller, block, "parent", value_retain(loaded));
    } else if (object->has_parent_list || object->parents.count > 1) {
        add_attribute(speller, block, "parent",
                      new_id_list(object->parents.items, object->parents.count));
    } else if (object->parents.count == 1) {
        add_attribute(speller, block, "parent", value_obj(object->parents.items[0]));
    }
}

static void add_attributes(Speller *speller, Block *block, const Object *object)
{
    add_attribute(speller, block, "name", value_retain(object->name));
    add_parents(speller, block, object);
    if (object->location != NOTHING) {
        add_attribute(speller, block, "location", value_obj(object->location));
    }
    add_attribute(speller, block, "owner", value_obj(object->owner));
    unsigned others = object->flags;
    for (int i = 0; i < FLAG_ATTRIBUTE_COUNT; i++) {
        if ((others & flag_attributes[i].flag) != 0) {
            add_attribute(speller, block, flag_attributes[i].name, value_bool(true));
            others -= flag_attributes[i].flag;
        }
    }
    if (others != 0) {
        add_attribute(speller, block, "other_flags", value_int(others));
    }
    if (object->last_move.type != TYPE_MAP || map_length(object->last_move.map) > 0) {
        add_attribute(speller, block, "last_move", last_move_of(speller->world, object));
    }
    add_order(speller, block, "children", &object->children);
    add_order(speller, block, "contents", &object->contents);
}

/* Slots of one name are told apart by their order, so all are given, the visible one first. */
static void add_overrides(Speller *speller, Block *block, const Object *object)
{
    const Layout *const layout = layout_of(speller->world, object->id);
    const Tcl_Size count = layout->count - object->definitions.count;
    for (Tcl_Size i = 0; i < count; i++) {
        const Tcl_Size index = layout->hides ? count - 1 - i : i;
        const Value name = layout->entries[index].definition.name;
        const PropertySlot inherited = property_inherited_slot(speller->world, object, index);
        const bool hides = schema_hidden_slot(layout, index) != NO_PROPERTY;
        add(block, MEMBER_OVERRIDE, value_retain(name),
            spell_override(speller, text_bytes(name.text), &object->slots.items[index],
                           hides ? NULL : &inherited));
    }
}

static Block object_block(Speller *speller, Value self)
{
    const Object *const object = world_object_of(speller->world, self);
    Block block = {.kind = DEF_OBJECT, .self = self};
    add_attributes(speller, &block, object);
    const Tcl_Size first = object->slots.count - object->definitions.count;
    for (Tcl_Size i = 0; i < object->definitions.count; i++) {
        const Value name = object->definitions.items[i].name;
        add(&block, MEMBER_PROPERTY, value_retain(name),
            spell_property(speller, name, &object->slots.items[first + i]));
    }
    add_overrides(speller, &block, object);
    for (Tcl_Size i = 0; i < object->verbs.count; i++) {
        const Verb *const verb = object->verbs.items[i];
        add(&block, MEMBER_VERB, value_retain(verb->names), spell_verb(speller, verb));
    }
    return block;
}

static void add_waif_values(Speller *speller, Block *block, const Waif *waif)
{
    const Layout *const layout = layout_of(speller->world, waif->class_);
    for (Tcl_Size i = 0; i < layout->count; i++) {
        const Tcl_Size index = layout->hides ? layout->count - 1 - i : i;
        const PropertyDefinition *const definition = &layout->entries[index].definition;
        const char *const name = text_bytes(definition->name.text);
        if (name[0] == ':') {
            const MapNode *const entry =
                map_find(waif->properties.map, value_int(definition->serial));
            const PropertySlot slot = {entry == NULL ? value_mark(TYPE_CLEAR) : entry->value,
                                       NOTHING, 0};
            const bool hides = schema_hidden_slot(layout, index) != NO_PROPERTY;
            add(block, MEMBER_OVERRIDE, text_from_c(name + 1),
                spell_override(speller, name + 1, &slot, hides ? NULL : &slot));
        }
    }
}

static Block waif_block(Speller *speller, Value self)
{
    const Waif *const waif = self.waif;
    const bool has_class = world_waif_class(speller->world, waif) != NULL;
    Block block = {.kind = DEF_WAIF, .self = self};
    add_attribute(speller, &block, "class", value_obj(has_class ? waif->class_ : NOTHING));
    add_attribute(speller, &block, "owner", value_obj(waif->owner));
    if (has_class) {
        add_waif_values(speller, &block, waif);
    }
    return block;
}

static void add_key_orders(Speller *speller, Block *block)
{
    const List *const pairs = archive_get(speller->world->archive, ARCHIVE_MAP_ORDERS).list;
    const Value orders = list_reserved(pairs->length);
    Names seen = {0};
    for (Tcl_Size i = 0; i < pairs->length; i++) {
        const Value keys = pairs->items[i].list->items[1];
        const Value text = spell_attribute(speller, "", keys);
        if (names_add(&seen, text_bytes(text.text), text_size(text.text)) == orders.list->length) {
            list_push(orders.list, value_retain(keys));
        }
        value_release(text);
    }
    names_free(&seen);
    if (orders.list->length > 0) {
        add_attribute(speller, block, "key_orders", value_retain(orders));
    }
    value_release(orders);
}

static Block world_block(Speller *speller, Tcl_Obj *encoding)
{
    const World *const world = speller->world;
    Block block = {.kind = DEF_WORLD, .self = VALUE_NONE};
    add_attribute(speller, &block, "version", value_int(DEF_VERSION));
    if (world->format != 0) {
        add_attribute(speller, &block, "format", value_int(world->format));
    }
    if (strcmp(text_bytes(encoding), "utf-8") != 0) {
        add_attribute(speller, &block, "encoding", text_from_obj(encoding));
    }
    if (world->objects.count > 0 && !world_is_valid(world, world->objects.count - 1)) {
        add_attribute(speller, &block, "max_object", value_obj(world->objects.count - 1));
    }
    add_order(speller, &block, "players", &world->players);
    const Value usual = archive_new();
    for (int i = 0; i < ARCHIVE_ATTRIBUTE_COUNT; i++) {
        const ArchivePart part = archive_attributes[i].part;
        const Value value = archive_get(world->archive, part);
        if (compare_equal(&speller->meter, value, archive_get(usual, part), true).integer == 0) {
            add_attribute(speller, &block, archive_attributes[i].name, value_retain(value));
        }
    }
    value_release(usual);
    add_key_orders(speller, &block);
    return block;
}

/* Makes the blocks of all that has been given a label, which may give more. */
static void add_labelled(Blocks *blocks, Speller *speller)
{
    while (blocks->labelled.count < speller->labelled.count) {
        const Value self = speller->labelled.items[blocks->labelled.count];
        const Block block =
            self.type == TYPE_WAIF ? waif_block(speller, self) : object_block(speller, self);
        ARRAY_PUSH(blocks->labelled, block);
    }
    speller->first_held = speller->labelled.count;
}

bool blocks_make(Blocks *blocks, Speller *speller, Tcl_Obj *encoding, int64_t total)
{
    const World *const world = speller->world;
    *blocks = (Blocks){.numbered = memory_new((size_t)world->objects.count * sizeof(Block))};
    for (ObjectId id = 0; id < world->objects.count && job_advance(speller->job, id, total); id++) {
        if (world_is_valid(world, id)) {
            speller->holder = id;
            blocks->numbered[id] = object_block(speller, value_obj(id));
            add_labelled(blocks, speller);
        }
    }
    speller->holder = NOTHING;
    if (!speller->job->has_failed) {
        blocks->world = world_block(speller, encoding);
        add_labelled(blocks, speller);
    }
    return !speller->job->has_failed;
}

static void free_block(const Block *block)
{
    for (Tcl_Size i = 0; i < block->members.count; i++) {
        value_release(block->members.items[i].name);
        value_release(block->members.items[i].text);
    }
    free(block->members.items);
}

void blocks_free(Blocks *blocks, const World *world)
{
    free_block(&blocks->world);
    for (ObjectId id = 0; id < world->objects.count; id++) {
        free_block(&blocks->numbered[id]);
    }
    for (Tcl_Size i = 0; i < blocks->labelled.count; i++) {
        free_block(&blocks->labelled.items[i]);
    }
    free(blocks->numbered);
    free(blocks->labelled.items);
}
