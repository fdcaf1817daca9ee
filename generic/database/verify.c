#include "database/verify.h"

#include "database/repair.h"
#include "world/anonymous.h"
#include "world/property.h"

typedef struct {
    DbJob *job;
    World *world;
    ObjectRecord *records;
    int64_t *marks; /* by object, for each check to use in its own way */
} Verifier;

#define OBJECT_FORMAT "#%" PRId64

static ObjectRecord *record_of(const Verifier *verifier, ObjectId id)
{
    return &verifier->records[object_index(verifier->world, id)];
}

/* Blames an object's first line, and gives false. The message goes on from the object's number. */
static PRINTF_LIKE(3) bool blame(const Verifier *verifier, ObjectId id, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const Value rest = job_format(format, arguments);
    va_end(arguments);
    job_fail(verifier->job, record_of(verifier, id)->line, OBJECT_FORMAT "%s",
             record_of(verifier, id)->number, text_bytes(rest.text));
    value_release(rest);
    return false;
}

static void clear_marks(const Verifier *verifier)
{
    memset(verifier->marks, 0, (size_t)verifier->world->objects.count * sizeof *verifier->marks);
}

static bool for_each_object(const Verifier *verifier, bool (*check)(const Verifier *, Object *))
{
    clear_marks(verifier);
    for (ObjectId id = 0; id < verifier->world->objects.count; id++) {
        Object *const object = verifier->world->objects.items[id];
        if (object != NULL && !check(verifier, object)) {
            return false;
        }
    }
    return true;
}

static bool repair(const Verifier *verifier, Object *object)
{
    repair_links(verifier->job, verifier->world, object, record_of(verifier, object->id));
    return true;
}

/* A mark is set on each member, so a chain that loops or joins another is caught at once. */
static bool unchain(const Verifier *verifier, Object *object, bool is_children)
{
    const char *const what = is_children ? "children" : "contents";
    const ObjectRecord *record = &verifier->records[object->id];
    IdArray *const members = is_children ? &object->children : &object->contents;
    const Chain own = is_children ? record->children : record->contents;
    if (own.next != NOTHING &&
        (is_children ? object->parents.count == 0 : object->location == NOTHING)) {
        job_warn(verifier->job,
                 OBJECT_FORMAT " has a stray link to " OBJECT_FORMAT
                               " but is among nobody's %s; the link is dropped",
                 object->id, own.next, what);
    }
    for (ObjectId id = own.first; id != NOTHING;) {
        if (verifier->marks[id]++ != 0) {
            return blame(verifier, object->id,
                         " has " OBJECT_FORMAT " among its %s, which is listed twice", id, what);
        }
        ARRAY_PUSH(*members, id);
        record = &verifier->records[id];
        id = is_children ? record->children.next : record->contents.next;
    }
    return true;
}

static bool unchain_children(const Verifier *verifier, Object *object)
{
    return unchain(verifier, object, true);
}

static bool unchain_contents(const Verifier *verifier, Object *object)
{
    return unchain(verifier, object, false);
}

static bool check_ids(const Verifier *verifier, ObjectId id, const IdArray *ids, const char *what,
                      int64_t mark)
{
    for (Tcl_Size i = 0; i < ids->count; i++) {
        const ObjectId member = ids->items[i];
        if (verifier->marks[member] == mark) {
            return blame(verifier, id, " has " OBJECT_FORMAT " among its %s, which is listed twice",
                         member, what);
        }
        verifier->marks[member] = mark;
    }
    return true;
}

static bool check_references(const Verifier *verifier, Object *object)
{
    const ObjectId id = object->id;
    return check_ids(verifier, id, &object->parents, "parents", 3 * id + 1) &&
           check_ids(verifier, id, &object->children, "children", 3 * id + 2) &&
           check_ids(verifier, id, &object->contents, "contents", 3 * id + 3);
}

/* Their parents do not list them in the file. */
static bool link_anonymous(const Verifier *verifier)
{
    World *const world = verifier->world;
    clear_marks(verifier);
    for (Tcl_Size place = 0; place < world->anonymous.count; place++) {
        Object *const object = world->anonymous.items[place];
        repair(verifier, object);
        if (object->location != NOTHING || object->contents.count > 0 ||
            object->children.count > 0) {
            return blame(verifier, object->id,
                         " is anonymous, but has a location, contents or children");
        }
        if (!check_ids(verifier, object->id, &object->parents, "parents", place + 1)) {
            return false;
        }
        anonymous_link(world, object->id);
    }
    return true;
}

/* Marks all that is among some object's contents. */
static bool check_contents(const Verifier *verifier, Object *object)
{
    for (Tcl_Size i = 0; i < object->contents.count; i++) {
        const Object *const member = world_object(verifier->world, object->contents.items[i]);
        if (member->location != object->id) {
            return blame(verifier, object->id,
                         " has " OBJECT_FORMAT
                         " among its contents, whose location is " OBJECT_FORMAT,
                         member->id, member->location);
        }
        verifier->marks[member->id] = 1;
    }
    return true;
}

/* Each walk outward marks its way, and stops where an earlier one has been. */
static bool check_enclosure(const Verifier *verifier, Object *object)
{
    ObjectId id = object->id;
    while (id != NOTHING && verifier->marks[id] == 0) {
        verifier->marks[id] = object->id + 1;
        id = world_object(verifier->world, id)->location;
    }
    return id == NOTHING || verifier->marks[id] != object->id + 1 ||
           blame(verifier, id, " is inside itself: its locations make a cycle");
}

static bool check_locations(const Verifier *verifier)
{
    if (!for_each_object(verifier, check_contents)) {
        return false;
    }
    for (ObjectId id = 0; id < verifier->world->objects.count; id++) {
        const Object *const object = world_object(verifier->world, id);
        if (object != NULL && object->location != NOTHING && verifier->marks[id] == 0) {
            return blame(verifier, id, " is in " OBJECT_FORMAT ", but not among its contents",
                         object->location);
        }
    }
    return for_each_object(verifier, check_enclosure);
}

/* `heirs` are the objects that name this one as a parent. No list has an object twice. */
static bool check_children(const Verifier *verifier, const Object *object, const IdArray *heirs)
{
    const ObjectId id = object->id;
    for (Tcl_Size i = 0; i < heirs->count; i++) {
        verifier->marks[heirs->items[i]] = id + 1;
    }
    for (Tcl_Size i = 0; i < object->children.count; i++) {
        const ObjectId child = object->children.items[i];
        if (verifier->marks[child] != id + 1) {
            return blame(verifier, id,
                         " has " OBJECT_FORMAT " among its children, but is not its parent", child);
        }
        verifier->marks[child] = 0;
    }
    for (Tcl_Size i = 0; i < heirs->count; i++) {
        const ObjectId heir = heirs->items[i];
        if (verifier->marks[heir] != 0) {
            return blame(verifier, heir,
                         " has the parent " OBJECT_FORMAT ", but is not among its children", id);
        }
    }
    return true;
}

static bool check_families(const Verifier *verifier)
{
    const World *const world = verifier->world;
    IdArray *const heirs = memory_new((size_t)world->objects.count * sizeof *heirs);
    for (ObjectId id = 0; id < world->objects.count; id++) {
        const Object *const object = world_object(world, id);
        for (Tcl_Size i = 0; object != NULL && i < object->parents.count; i++) {
            ARRAY_PUSH(heirs[object->parents.items[i]], id);
        }
    }
    bool agree = true;
    clear_marks(verifier);
    for (ObjectId id = 0; id < world->objects.count; id++) {
        const Object *const object = world_object(world, id);
        agree = agree && (object == NULL || check_children(verifier, object, &heirs[id]));
        free(heirs[id].items);
    }
    free(heirs);
    return agree;
}

static bool check_players(const Verifier *verifier)
{
    const World *const world = verifier->world;
    const int64_t first_line = world->format >= FORMAT_WITH_ANONYMOUS ? 3 : 6;
    clear_marks(verifier);
    for (Tcl_Size i = 0; i < world->players.count; i++) {
        const ObjectId id = world->players.items[i];
        const char *const flaw = !world_is_valid(world, id)                ? "does not exist"
                                 : !world_has_flag(world, id, FLAG_PLAYER) ? "lacks the player flag"
                                 : verifier->marks[id]++ != 0              ? "is listed twice"
                                                                           : NULL;
        if (flaw != NULL) {
            return job_fail(verifier->job, first_line + i, "the player " OBJECT_FORMAT " %s", id,
                            flaw);
        }
    }
    for (ObjectId id = 0; id < world->objects.count; id++) {
        if (world_has_flag(world, id, FLAG_PLAYER) && verifier->marks[id] == 0) {
            return blame(verifier, id, " has the player flag, but is not in the list of players");
        }
    }
    return true;
}

/* Finds a name that an object has twice, hashing each definition's name only once. */
typedef struct {
    Names names;
    Tcl_Size *numbers; /* by a definition's serial: the number of its name */
    IdArray holders;   /* by that number: the last object seen to define it */
} NameCheck;

static void number_names(const Verifier *verifier, NameCheck *check, const Object *object)
{
    for (Tcl_Size i = 0; i < object->definitions.count; i++) {
        const PropertyDefinition *const definition = &object->definitions.items[i];
        Tcl_Obj *const name = definition->name.text;
        const Tcl_Size number = names_add(&check->names, text_bytes(name), text_size(name));
        check->numbers[definition->serial] = number;
        if (number == check->holders.count) {
            ARRAY_PUSH(check->holders, NOTHING);
        }
        if (attribute_named(name) != NO_ATTRIBUTE) {
            job_warn(verifier->job,
                     OBJECT_FORMAT ".%s is hidden by the built-in property of that name",
                     record_of(verifier, object->id)->number, text_bytes(name));
        }
    }
}

/* ToastStunt lets two parents come to have a name in common, so only its own names are checked. */
static bool check_names(const Verifier *verifier, NameCheck *check, const Definers *definers,
                        const Object *object)
{
    const ObjectId id = object->id;
    if (object->definitions.count == 0) {
        return true;
    }
    number_names(verifier, check, object);
    for (Tcl_Size i = 0; i < definers_of(definers, id)->count; i++) {
        const Object *const definer = definers_at(definers, id, i);
        for (Tcl_Size j = 0; j < definer->definitions.count; j++) {
            const PropertyDefinition *const definition = &definer->definitions.items[j];
            assert(check->holders.items != NULL);
            ObjectId *const holder = &check->holders.items[check->numbers[definition->serial]];
            if (*holder == id) {
                return blame(verifier, id,
                             " has two properties named \"%.200s\"; " OBJECT_FORMAT " defines one",
                             text_bytes(definition->name.text),
                             record_of(verifier, definer->id)->number);
            }
            if (definer == object) {
                *holder = id;
            }
        }
    }
    return true;
}

/* The servers count values from the object's own, so they never reach those that are left over. */
static void drop_orphaned_slots(const Verifier *verifier, Object *object, int64_t count)
{
    ObjectRecord *const record = record_of(verifier, object->id);
    for (Tcl_Size i = 0; i < object->parents.count; i++) {
        record->has_lost_ancestor |= verifier->records[object->parents.items[i]].has_lost_ancestor;
    }
    if (record->has_lost_ancestor && object->slots.count > count) {
        job_warn(verifier->job,
                 "line %" PRId64 ": " OBJECT_FORMAT " has lost an ancestor, and with it %" PRId64
                 " of its property values",
                 record->line, record->number, object->slots.count - count);
        while (object->slots.count > count) {
            value_release(object->slots.items[--object->slots.count].value);
        }
    }
}

static bool check_slots(const Verifier *verifier, const Definers *definers, Object *object)
{
    const ObjectId id = object->id;
    int64_t count = 0;
    for (Tcl_Size i = 0; i < definers_of(definers, id)->count; i++) {
        count += definers_at(definers, id, i)->definitions.count;
    }
    drop_orphaned_slots(verifier, object, count);
    if (count != object->slots.count) {
        return blame(verifier, id,
                     " has %" PRId64 " property values, but defines and inherits %" PRId64,
                     (int64_t)object->slots.count, count);
    }
    for (Tcl_Size i = 0; i < object->definitions.count; i++) {
        if (object->slots.items[i].value.type == TYPE_CLEAR) {
            return blame(verifier, id, ".%.200s is clear, but has nothing to inherit from",
                         text_bytes(object->definitions.items[i].name.text));
        }
    }
    return true;
}

static void reverse_slots(PropertySlot *slots, Tcl_Size count)
{
    for (Tcl_Size low = 0, high = count - 1; low < high; low++, high--) {
        const PropertySlot slot = slots[low];
        slots[low] = slots[high];
        slots[high] = slot;
    }
}

/* A layout has the same runs of slots as the file, last run first. */
static void arrange_slots(const Definers *definers, Object *object)
{
    if (definers_of(definers, object->id)->count < 2) {
        return;
    }
    PropertySlot *const slots = object->slots.items;
    reverse_slots(slots, object->slots.count);
    Tcl_Size first = object->slots.count;
    for (Tcl_Size i = 0; i < definers_of(definers, object->id)->count; i++) {
        const Tcl_Size run = definers_at(definers, object->id, i)->definitions.count;
        first -= run;
        reverse_slots(slots + first, run);
    }
}

static bool check_ancestry(const Verifier *verifier, Definers *definers)
{
    const ObjectId id = definers_find_cycle(definers);
    return id == NOTHING || blame(verifier, id, " is its own ancestor: its parents make a cycle");
}

static bool check_properties(const Verifier *verifier, ValueReader *values)
{
    World *const world = verifier->world;
    NameCheck check = {.numbers = memory_new(((size_t)world->last_serial + 1) * sizeof(Tcl_Size))};
    Definers definers;
    definers_init(&definers, world);
    for (ObjectId id = definers_next(&definers); id != NOTHING; id = definers_next(&definers)) {
        Object *const object = world_edit(world, id);
        if (!check_slots(verifier, &definers, object) ||
            !check_names(verifier, &check, &definers, object)) {
            break;
        }
        arrange_slots(&definers, object);
    }
    const bool is_sound = !verifier->job->has_failed && check_ancestry(verifier, &definers) &&
                          value_reader_settle_waifs(values, &definers);
    definers_free(&definers);
    names_free(&check.names);
    free(check.numbers);
    free(check.holders.items);
    return is_sound;
}

bool verify_world(ValueReader *values, ObjectRecord *records)
{
    World *const world = values->reader->world;
    const Verifier verifier = {values->reader->job, world, records,
                               memory_new((size_t)world->objects.count * sizeof(int64_t))};
    const bool is_sound =
        for_each_object(&verifier, repair) &&
        (!world_is_lambda(world) || (for_each_object(&verifier, unchain_children) &&
                                     for_each_object(&verifier, unchain_contents))) &&
        for_each_object(&verifier, check_references) && check_families(&verifier) &&
        check_locations(&verifier) && check_players(&verifier) && link_anonymous(&verifier) &&
        check_properties(&verifier, values);
    free(verifier.marks);
    return is_sound;
}
