/* An object says only what its parents and its location are; the rest follows from those. */
#include "folder/reader.h"

#include "database/definers.h"
#include "value/list.h"
#include "world/anonymous.h"

/* Those that the attribute lists come first, and the others keep their order. */
static bool arrange(const ReadBlock *read, const char *name, IdArray *members, bool *is_waiting)
{
    const DefAttributes *const attributes = &read->block->attributes;
    if (def_attribute(read->source.file, attributes, name) == NULL) {
        return true;
    }
    const Value listed = read_attribute(&read->source, attributes, name, list_of(0, NULL));
    if (value_failed(listed)) {
        return false;
    }
    IdArray arranged = {0};
    const ObjectId last = members->count == 0 ? NOTHING : members->items[members->count - 1];
    for (Tcl_Size i = 0; i < members->count; i++) {
        is_waiting[members->items[i]] = true;
    }
    bool is_sound = true;
    for (Tcl_Size i = 0; is_sound && i < listed.list->length + members->count; i++) {
        const Value member = i < listed.list->length
                                 ? list_at(listed.list, i)
                                 : value_obj(members->items[i - listed.list->length]);
        is_sound = member.type == TYPE_OBJ ||
                   reader_blame(read, name, "the %s are not a list of objects", name);
        if (is_sound && member.integer >= 0 && member.integer <= last &&
            is_waiting[member.integer]) {
            is_waiting[member.integer] = false;
            ARRAY_PUSH(arranged, member.integer);
        }
    }
    value_release(listed);
    free(members->items);
    *members = arranged;
    return is_sound;
}

static void join_rosters(World *world, const Object *object)
{
    for (Tcl_Size i = 0; i < object->parents.count; i++) {
        ARRAY_PUSH(world_edit(world, object->parents.items[i])->children, object->id);
    }
    if (object->location != NOTHING) {
        ARRAY_PUSH(world_edit(world, object->location)->contents, object->id);
    }
    if ((object->flags & FLAG_PLAYER) != 0) {
        ARRAY_PUSH(world->players, object->id);
    }
}

/* Each walk outward marks its way, and stops where an earlier one has been. */
static bool check_enclosures(const FolderReader *reader)
{
    const World *const world = reader->world;
    ObjectId *const walks = memory_new((size_t)world->objects.count * sizeof *walks);
    bool is_sound = true;
    for (ObjectId start = 0; is_sound && start < world->objects.count; start++) {
        ObjectId id = world_is_valid(world, start) ? start : NOTHING;
        for (; id != NOTHING && walks[id] == 0; id = world_object(world, id)->location) {
            walks[id] = start + 1;
        }
        is_sound = id == NOTHING || walks[id] != start + 1 ||
                   reader_blame(&reader->objects.items[reader->by_index[id]], "location",
                                "this object is inside itself: its locations make a cycle");
    }
    free(walks);
    return is_sound;
}

bool read_relations(const FolderReader *reader)
{
    World *const world = reader->world;
    for (Tcl_Size i = 0; i < world_count_entries(world); i++) {
        const Object *const object = world_nth_object(world, i);
        if (object != NULL && id_is_anonymous(object->id)) {
            anonymous_link(world, object->id);
        } else if (object != NULL) {
            join_rosters(world, object);
        }
    }
    bool *const is_waiting = memory_new((size_t)world->objects.count * sizeof *is_waiting);
    bool is_sound = arrange(&reader->header, "players", &world->players, is_waiting);
    for (Tcl_Size i = 0; is_sound && i < reader->objects.count; i++) {
        const ReadBlock *const read = &reader->objects.items[i];
        Object *const object = world_edit(world, world_object_of(world, read->self)->id);
        is_sound = arrange(read, "children", &object->children, is_waiting) &&
                   arrange(read, "contents", &object->contents, is_waiting);
    }
    free(is_waiting);
    return is_sound && check_enclosures(reader);
}
