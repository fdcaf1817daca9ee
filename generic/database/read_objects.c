#include "database/read_objects.h"

#include "database/old_names.h"
#include "database/read_tasks.h"
#include "database/verify.h"
#include "value/map.h"
#include "world/last_move.h"
#include "world/slot_owner.h"
#include "world/verb.h"

enum {
    ALL_PROPERTY_FLAGS = PROPERTY_READ | PROPERTY_WRITE | PROPERTY_CHOWN,
    ALL_VERB_FLAGS = VERB_READ | VERB_WRITE | VERB_EXECUTE | VERB_DEBUG,
    MOST_RESERVED = 1024
};

typedef struct {
    LineReader reader;
    ValueReader values;
    ARRAY(ObjectRecord) records;
} Loader;

/* Gives an empty array room for what the file announces, though not for any number that it likes.
 */
#define RESERVE(array, announced)                                                  \
    ((array).capacity = (announced) < MOST_RESERVED ? (announced) : MOST_RESERVED, \
     (array).items = (array).capacity == 0                                         \
                         ? NULL                                                    \
                         : memory_resize(NULL, (size_t)(array).capacity * sizeof(*(array).items)))

static void read_header(LineReader *reader)
{
    static const char start[] = "** LambdaMOO Database, Format Version ";
    const DbLine line = line_reader_peek(reader);
    const size_t known = (size_t)line.size < strlen(start) ? (size_t)line.size : strlen(start);
    int64_t format = 0;
    if (reader->at == reader->end) {
        job_fail(reader->job, 1, "the file is empty");
    } else if (line.size == 0 || memcmp(line.bytes, start, known) != 0) {
        job_fail(reader->job, 1, "this is not a MOO database, which begins \"%s...\"", start);
    } else if (line.bytes + line.size < reader->end &&
               strchr(" \t", line.bytes[line.size - 1]) != NULL) {
        job_fail(reader->job, 1,
                 "blanks have been added to the ends of lines, which changes strings");
    } else if (read_pattern(reader, "the format's version",
                            "** LambdaMOO Database, Format Version % **", &format) &&
               (format < 1 || format > FORMAT_TOAST)) {
        line_reader_fail(reader, "format version %" PRId64 " is not supported, only 1 to 17",
                         format);
    } else {
        reader->world->format = (int)format;
    }
}

static void read_players(LineReader *reader)
{
    const Tcl_Size count = read_count(reader, "the number of players", "%");
    for (Tcl_Size i = 0; i < count && line_reader_is_ok(reader); i++) {
        ARRAY_PUSH(reader->world->players, read_integer(reader, "a player's number"));
    }
}

static void put_parent(Object *object, ObjectId parent)
{
    world_put_parents(object, &(IdArray){.items = &parent, .count = parent != NOTHING});
}

static void read_lambda_relations(LineReader *reader, Object *object, ObjectRecord *record)
{
    object->location = read_integer(reader, "the location");
    record->contents.first = read_integer(reader, "the first of the contents");
    record->contents.next = read_integer(reader, "the next object in the location");
    put_parent(object, read_integer(reader, "the parent"));
    record->children.first = read_integer(reader, "the first child");
    record->children.next = read_integer(reader, "the next sibling");
}

static void take_ids(LineReader *reader, TAKEN Value list, IdArray *ids, const char *what)
{
    bool are_objects = list.type == TYPE_LIST;
    RESERVE(*ids, are_objects ? list.list->length : 0);
    for (Tcl_Size i = 0; are_objects && i < list.list->length; i++) {
        are_objects = list.list->items[i].type == TYPE_OBJ;
        ARRAY_PUSH(*ids, list.list->items[i].integer);
    }
    if (!are_objects) {
        line_reader_fail(reader, "the %s are not a list of objects", what);
    }
    value_release(list);
}

/* Stunt once gave an object without a parent the list {#-1}, and the servers keep that. */
static void take_parents(LineReader *reader, TAKEN Value list, Object *object)
{
    IdArray *const parents = &object->parents;
    take_ids(reader, value_retain(list), parents, "parents");
    const Tcl_Size count = parents->count;
    parents->count = 0;
    for (Tcl_Size i = 0; i < count; i++) {
        if (parents->items[i] != NOTHING) {
            parents->items[parents->count++] = parents->items[i];
        }
    }
    if (parents->count < count) {
        line_reader_check(reader,
                          map_put(&reader->meter, line_reader_archive(reader, ARCHIVE_PARENT_LISTS),
                                  value_int(object->serial), value_retain(list)));
    }
    value_release(list);
}

static void read_toast_relations(ValueReader *values, Object *object)
{
    LineReader *const reader = values->reader;
    const Value location = read_value(values);
    if (location.type == TYPE_OBJ) {
        object->location = location.integer;
    } else {
        line_reader_fail(reader, "the location is not an object");
    }
    value_release(location);
    if (line_reader_has(reader, FORMAT_WITH_LAST_MOVE)) {
        value_store(&object->last_move, last_move_pack(read_value(values)));
    }
    take_ids(reader, read_value(values), &object->contents, "contents");
    const Value parents = read_value(values);
    object->has_parent_list = parents.type != TYPE_OBJ;
    if (object->has_parent_list) {
        take_parents(reader, parents, object);
    } else {
        put_parent(object, parents.integer);
    }
    take_ids(reader, read_value(values), &object->children, "children");
}

static void read_verb(LineReader *reader, ObjectId id)
{
    const Value names = read_text(reader, "a verb's names");
    const ObjectId owner = read_integer(reader, "a verb's owner");
    const unsigned bits = (unsigned)read_integer_within(reader, "a verb's flags", 0, UINT8_MAX);
    const unsigned direct = bits >> 4 & 3;
    const unsigned indirect = bits >> 6;
    if (direct > SPECIFIER_THIS || indirect > SPECIFIER_THIS) {
        line_reader_fail(reader,
                         "a verb's flags, %u, name an argument other than none, any or this", bits);
    }
    Verb *const verb = verb_add(reader->world, id, names, owner, bits & ALL_VERB_FLAGS);
    verb->direct = (Specifier)direct;
    verb->indirect = (Specifier)indirect;
    verb->preposition = (int)read_integer_within(reader, "a verb's preposition", PREPOSITION_ANY,
                                                 PREPOSITION_COUNT - 1);
}

static void read_properties(ValueReader *values, Object *object)
{
    LineReader *const reader = values->reader;
    Tcl_Size count = read_count(reader, "the number of properties", "%");
    RESERVE(object->definitions, count);
    for (Tcl_Size i = 0; i < count && line_reader_is_ok(reader); i++) {
        const PropertyDefinition definition = {read_text(reader, "a property's name"),
                                               ++reader->world->last_serial};
        ARRAY_PUSH(object->definitions, definition);
    }
    count = read_count(reader, "the number of property values", "%");
    RESERVE(object->slots, count);
    for (Tcl_Size i = 0; i < count && line_reader_is_ok(reader); i++) {
        PropertySlot slot = {.value = read_value_or(values, TYPE_CLEAR)};
        slot.owner_code =
            slot_owner_code(reader->world, read_integer(reader, "a property's owner"));
        slot.flags =
            (unsigned)read_integer_within(reader, "a property's flags", 0, ALL_PROPERTY_FLAGS);
        ARRAY_PUSH(object->slots, slot);
    }
    if (object->slots.capacity > object->slots.count) {
        object->slots.capacity = object->slots.count;
        object->slots.items =
            memory_resize(object->slots.items, (size_t)object->slots.count * sizeof(PropertySlot));
    }
}

/* False if the object has been recycled, or on failure. */
static bool read_object_head(LineReader *reader, ObjectId id)
{
    static const char what[] = "the object's number";
    const DbLine line = read_line(reader, what);
    int64_t number = 0;
    const bool exists = line_matches(line, "#%", &number);
    const bool is_tight = !exists && line_matches(line, "#% recycled", &number);
    if ((!exists && !is_tight && !line_matches(line, "# % recycled", &number)) || number != id) {
        return line_reader_unexpected(reader, what, line);
    }
    if (is_tight && reader->world->format == FORMAT_TOAST) {
        *line_reader_archive(reader, ARCHIVE_TIGHT_RECYCLED) = value_int(1);
    }
    return exists;
}

static void read_object(Loader *loader, Object *object, ObjectRecord *record)
{
    LineReader *const reader = &loader->reader;
    const bool is_toast = line_reader_has(reader, FORMAT_WITH_LISTED_RELATIONS);
    value_store(&object->name, read_packed_text(reader, "the name"));
    if (!is_toast) {
        read_line(reader, "an empty line");
    }
    object->flags = (unsigned)read_integer_within(reader, "the flags", 0, ALL_OBJECT_FLAGS);
    object->owner = read_integer(reader, "the owner");
    if (is_toast) {
        read_toast_relations(&loader->values, object);
    } else {
        read_lambda_relations(reader, object, record);
    }
    const Tcl_Size verbs = read_count(reader, "the number of verbs", "%");
    RESERVE(object->verbs, verbs);
    for (Tcl_Size i = 0; i < verbs && line_reader_is_ok(reader); i++) {
        read_verb(reader, object->id);
    }
    read_properties(&loader->values, object);
}

/* Begins on an object, and gives its record. */
static ObjectRecord enter_object(LineReader *reader, int64_t number)
{
    line_reader_enter(reader, "#", number, archive_object_place(number));
    return (ObjectRecord){.number = number,
                          .line = reader->line + 1,
                          .children = {NOTHING, NOTHING},
                          .contents = {NOTHING, NOTHING}};
}

static void read_objects(Loader *loader, Tcl_Size count)
{
    LineReader *const reader = &loader->reader;
    for (ObjectId id = 0; id < count && line_reader_advance(reader); id++) {
        ObjectRecord record = enter_object(reader, id);
        if (read_object_head(reader, id)) {
            read_object(loader, world_add_object(reader->world, id), &record);
        } else {
            ARRAY_PUSH(reader->world->objects, NULL);
        }
        ARRAY_PUSH(loader->records, record);
    }
    reader->subject = NULL;
}

static void read_anonymous_object(Loader *loader, int64_t number)
{
    LineReader *const reader = &loader->reader;
    ObjectRecord record = enter_object(reader, number);
    if (!read_object_head(reader, number)) {
        line_reader_fail(reader, "an anonymous object is listed as recycled");
        return;
    }
    Object *const object = anonymous_numbers_define(&loader->values.anonymous, reader, number);
    if (object == NULL) {
        return;
    }
    read_object(loader, object, &record);
    const Tcl_Size index = object_index(reader->world, object->id);
    while (loader->records.count <= index) {
        ARRAY_PUSH(loader->records, record);
    }
    loader->records.items[index] = record;
}

/* An empty batch is the last. */
static void read_anonymous_batches(Loader *loader)
{
    LineReader *const reader = &loader->reader;
    int64_t number = reader->world->objects.count;
    Tcl_Size count = 0;
    while ((count = read_count(reader, "the number of anonymous objects", "%")) > 0) {
        for (Tcl_Size i = 0; i < count && line_reader_advance(reader); i++) {
            read_anonymous_object(loader, number++);
        }
        reader->subject = NULL;
    }
}

static void read_program(Loader *loader)
{
    LineReader *const reader = &loader->reader;
    int64_t numbers[2] = {0};
    if (!read_pattern(reader, "a program's heading", "#%:%", numbers)) {
        return;
    }
    const Object *const object =
        numbers[0] < reader->world->objects.count
            ? world_object(reader->world, numbers[0])
            : anonymous_numbers_find(&loader->values.anonymous, reader->world, numbers[0]);
    Verb *const verb = object != NULL && numbers[1] >= 0 && numbers[1] < object->verbs.count
                           ? object->verbs.items[numbers[1]]
                           : NULL;
    if (verb == NULL || verb->is_loaded) {
        line_reader_fail(reader, "there is a program for #%" PRId64 ":%" PRId64 ", which %s",
                         numbers[0], numbers[1],
                         verb == NULL ? "does not exist" : "has one already");
        return;
    }
    reader->subject = "a verb of #";
    reader->subject_number = numbers[0];
    verb->source = read_code(reader);
    verb->is_loaded = true;
    verb->predates_maps = reader->world->format <= FORMAT_LAMBDA;
    reader->subject = NULL;
}

static void read_programs(Loader *loader, Tcl_Size count)
{
    for (Tcl_Size i = 0; i < count && line_reader_advance(&loader->reader); i++) {
        read_program(loader);
    }
}

static void read_with_tasks_last(Loader *loader)
{
    LineReader *const reader = &loader->reader;
    const Tcl_Size objects = read_count(reader, "the number of objects", "%");
    const Tcl_Size programs = read_count(reader, "the number of programs", "%");
    *line_reader_archive(reader, ARCHIVE_SPARE_NUMBER) = value_int(read_integer(reader, "a zero"));
    read_players(reader);
    read_objects(loader, objects);
    read_programs(loader, programs);
    read_tasks(&loader->values);
}

static void read_with_tasks_first(Loader *loader)
{
    LineReader *const reader = &loader->reader;
    read_players(reader);
    read_tasks(&loader->values);
    read_objects(loader, read_count(reader, "the number of objects", "%"));
    read_anonymous_batches(loader);
    /* With no programs this is the last line, and read_line() would take it for a cut one. */
    if (strcmp(reader->at, "0") == 0) {
        reader->at = reader->end;
        return;
    }
    read_programs(loader, read_count(reader, "the number of programs", "%"));
}

/* Whatever a count left out would be lost by the next save. */
static void read_end(LineReader *reader)
{
    while (reader->at < reader->end && line_reader_is_ok(reader)) {
        const DbLine line = line_reader_peek(reader);
        reader->line++;
        if (!line_is_blank(line)) {
            line_reader_fail(reader, "the database has ended, but the file goes on");
        }
        reader->at += line.size + (line.bytes + line.size < reader->end);
    }
}

bool read_world(DbJob *job, World *world, FileBytes *input)
{
    Loader loader = {.values.reader = &loader.reader};
    LineReader *const reader = &loader.reader;
    line_reader_init(reader, job, world, input);
    value_store(&world->archive, archive_new());
    read_header(reader);
    if (line_reader_has(reader, FORMAT_WITH_ANONYMOUS)) {
        read_with_tasks_first(&loader);
    } else {
        read_with_tasks_last(&loader);
    }
    read_end(reader);
    old_names_load(reader);
    const bool is_loaded = anonymous_numbers_check(&loader.values.anonymous, reader) &&
                           verify_world(&loader.values, loader.records.items) &&
                           job_advance(job, input->size, input->size);
    /* All that was older has been brought up to date, as ToastStunt would do it. */
    if (!world_is_lambda(world)) {
        world->format = FORMAT_TOAST;
    }
    value_reader_free(&loader.values);
    line_reader_free(reader);
    free(loader.records.items);
    return is_loaded;
}
