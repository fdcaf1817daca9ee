#include "database/write_objects.h"

#include "database/rescue.h"
#include "database/saved_code.h"
#include "database/write_tasks.h"
#include "value/map.h"
#include "value/waif.h"
#include "world/anonymous.h"
#include "world/last_move.h"
#include "world/property.h"
#include "world/verb.h"

/* What follows an object among its location's contents, and among its parent's children. */
typedef struct {
    ObjectId neighbour, sibling;
} Successors;

typedef struct {
    const World *world;
    LineWriter writer;
    ValueWriter values;
    Definers definers;
    Successors *successors; /* by object; for format 4 only */
    Value property_names;   /* a map, which only a rescue fills */
    int64_t number;         /* in the file, of the object that is being written */
    int64_t done, total;    /* objects and programs */
} Saver;

static bool advance(Saver *saver)
{
    return job_advance(saver->writer.job, saver->done++, saver->total);
}

static void enter(Saver *saver, const char *lead, const char *mark, Value name)
{
    saver->writer.subject =
        (DbSubject){.lead = lead,
                    .is_anonymous = saver->number >= saver->world->objects.count,
                    .number = saver->number,
                    .mark = mark,
                    .name = name.text};
}

/* How many objects the file has so far been found to need, recycled ones included. */
static int64_t count_numbers(const Saver *saver)
{
    return (int64_t)saver->world->objects.count + saver->values.anonymous.count;
}

static const Object *object_numbered(const Saver *saver, int64_t number)
{
    const int64_t index = number - saver->world->objects.count;
    return world_any_object(saver->world,
                            index < 0 ? number : saver->values.anonymous.items[index]);
}

static int64_t count_programs_of(const Object *object)
{
    int64_t count = 0;
    for (Tcl_Size i = 0; object != NULL && i < object->verbs.count; i++) {
        count += object->verbs.items[i]->source.type == TYPE_STR;
    }
    return count;
}

static int64_t count_programs(const Saver *saver)
{
    int64_t count = 0;
    for (int64_t number = 0; number < count_numbers(saver); number++) {
        count += count_programs_of(object_numbered(saver, number));
    }
    return count;
}

/* It includes the anonymous objects that nothing will turn out to refer to. */
static int64_t count_work(const World *world)
{
    int64_t count = world_count_entries(world);
    for (Tcl_Size i = 0; i < world_count_entries(world); i++) {
        count += count_programs_of(world_nth_object(world, i));
    }
    return count;
}

static ObjectId id_at(const IdArray *ids, Tcl_Size index)
{
    return index < ids->count ? ids->items[index] : NOTHING;
}

static Successors *find_successors(const World *world)
{
    Successors *const successors = memory_new((size_t)world->objects.count * sizeof *successors);
    for (ObjectId id = 0; id < world->objects.count; id++) {
        successors[id] = (Successors){NOTHING, NOTHING};
    }
    for (ObjectId id = 0; id < world->objects.count; id++) {
        const Object *const object = world_object(world, id);
        for (Tcl_Size i = 0; object != NULL && i < object->contents.count; i++) {
            successors[object->contents.items[i]].neighbour = id_at(&object->contents, i + 1);
        }
        for (Tcl_Size i = 0; object != NULL && i < object->children.count; i++) {
            successors[object->children.items[i]].sibling = id_at(&object->children, i + 1);
        }
    }
    return successors;
}

static void write_lambda_relations(Saver *saver, const Object *object)
{
    LineWriter *const writer = &saver->writer;
    if (object->parents.count > 1) {
        line_writer_refuse(writer, "several parents");
    }
    write_integer(writer, object->location);
    write_integer(writer, id_at(&object->contents, 0));
    write_integer(writer, saver->successors[object->id].neighbour);
    write_integer(writer, id_at(&object->parents, 0));
    write_integer(writer, id_at(&object->children, 0));
    write_integer(writer, saver->successors[object->id].sibling);
}

static void write_ids(ValueWriter *values, const IdArray *ids)
{
    write_integer(values->writer, type_number(TYPE_LIST));
    write_integer(values->writer, ids->count);
    for (Tcl_Size i = 0; i < ids->count; i++) {
        write_value(values, value_obj(ids->items[i]));
    }
}

static void write_toast_relations(ValueWriter *values, const Object *object)
{
    write_value(values, value_obj(object->location));
    const Value last_move = last_move_of(values->writer->world, object);
    write_value(values, last_move);
    value_release(last_move);
    write_ids(values, &object->contents);
    const Value parents = archive_parents(values->writer->world, object);
    if (parents.type == TYPE_LIST) {
        write_value(values, parents);
    } else if (object->has_parent_list || object->parents.count > 1) {
        write_ids(values, &object->parents);
    } else {
        write_value(values, value_obj(id_at(&object->parents, 0)));
    }
    write_ids(values, &object->children);
}

static void write_verbs(Saver *saver, const Object *object)
{
    LineWriter *const writer = &saver->writer;
    write_integer(writer, object->verbs.count);
    for (Tcl_Size i = 0; i < object->verbs.count; i++) {
        const Verb *const verb = object->verbs.items[i];
        enter(saver, "the definition of #", ":", verb->names);
        write_text(writer, verb->names.text);
        write_integer(writer, verb->owner);
        write_integer(writer,
                      verb->flags | (unsigned)verb->direct << 4 | (unsigned)verb->indirect << 6);
        write_integer(writer, verb->preposition);
    }
}

static void write_properties(Saver *saver, const Object *object)
{
    LineWriter *const writer = &saver->writer;
    write_integer(writer, object->definitions.count);
    for (Tcl_Size i = 0; i < object->definitions.count; i++) {
        enter(saver, "the name of #", ".", object->definitions.items[i].name);
        write_name(&saver->values, object->definitions.items[i].name.text,
                   saver->property_names.map);
    }
    write_integer(writer, object->slots.count);
    /* The file has the same runs of slots as the layout, last run first. */
    Tcl_Size first = object->slots.count;
    for (Tcl_Size i = 0; i < definers_of(&saver->definers, object->id)->count; i++) {
        const Object *const definer = definers_at(&saver->definers, object->id, i);
        first -= definer->definitions.count;
        for (Tcl_Size j = 0; j < definer->definitions.count && line_writer_is_ok(writer); j++) {
            const PropertySlot *const slot = &object->slots.items[first + j];
            enter(saver, "#", ".", definer->definitions.items[j].name);
            write_value(&saver->values, slot->value);
            write_integer(writer, slot_owner(saver->world, slot));
            write_integer(writer, slot->flags);
        }
    }
}

static void write_object(Saver *saver, int64_t number)
{
    const Object *const object = object_numbered(saver, number);
    LineWriter *const writer = &saver->writer;
    saver->number = number;
    saver->values.place = archive_object_place(number);
    write_ascii(writer, "#");
    write_integer(writer, number);
    enter(saver, "the name of #", NULL, VALUE_NONE);
    write_text(writer, object->name.text);
    enter(saver, "#", NULL, VALUE_NONE);
    write_ascii(writer, writer->format == FORMAT_TOAST ? "" : "\n");
    write_integer(writer, object->flags);
    write_integer(writer, object->owner);
    if (writer->format == FORMAT_TOAST) {
        write_toast_relations(&saver->values, object);
    } else {
        write_lambda_relations(saver, object);
    }
    write_verbs(saver, object);
    write_properties(saver, object);
}

static void write_objects(Saver *saver)
{
    LineWriter *const writer = &saver->writer;
    const bool is_tight = writer->format != FORMAT_TOAST ||
                          line_writer_archive(writer, ARCHIVE_TIGHT_RECYCLED).integer != 0;
    for (ObjectId id = 0; id < saver->world->objects.count && advance(saver); id++) {
        if (world_is_valid(saver->world, id)) {
            write_object(saver, id);
        } else {
            write_ascii(writer, is_tight ? "#" : "# ");
            write_number(writer, id, " recycled\n");
        }
    }
}

/* Each batch has those that were first referred to in the one before. An empty one is the last. */
static void write_anonymous_batches(Saver *saver)
{
    int64_t number = saver->world->objects.count;
    while (number < count_numbers(saver) && line_writer_is_ok(&saver->writer)) {
        const int64_t end = count_numbers(saver);
        write_integer(&saver->writer, end - number);
        while (number < end && advance(saver)) {
            write_object(saver, number++);
        }
    }
    write_integer(&saver->writer, 0);
}

static void write_program(LineWriter *writer, const Verb *verb)
{
    const Value source = saved_code_of_verb(writer, verb);
    if (value_failed(source)) {
        return;
    }
    if (verb->is_loaded && !writer->job->is_rescue) {
        write_lines(writer, source.text);
        write_ascii(writer, ".\n");
    } else {
        write_code(writer, source.text);
    }
    value_release(source);
}

static void write_programs(Saver *saver)
{
    LineWriter *const writer = &saver->writer;
    for (saver->number = 0; saver->number < count_numbers(saver); saver->number++) {
        const Object *const object = object_numbered(saver, saver->number);
        for (Tcl_Size i = 0; object != NULL && i < object->verbs.count; i++) {
            const Verb *const verb = object->verbs.items[i];
            if (verb->source.type == TYPE_STR && advance(saver)) {
                enter(saver, "#", ":", verb->names);
                write_ascii(writer, "#");
                write_number(writer, saver->number, ":");
                write_integer(writer, i);
                write_program(writer, verb);
            }
        }
    }
}

static void write_players(LineWriter *writer)
{
    write_integer(writer, writer->world->players.count);
    for (Tcl_Size i = 0; i < writer->world->players.count; i++) {
        write_integer(writer, writer->world->players.items[i]);
    }
}

static Value write_lambda(Saver *saver)
{
    LineWriter *const writer = &saver->writer;
    saver->successors = find_successors(saver->world);
    write_integer(writer, saver->world->objects.count);
    write_integer(writer, count_programs(saver));
    write_integer(writer, line_writer_archive(writer, ARCHIVE_SPARE_NUMBER).integer);
    write_players(writer);
    write_objects(saver);
    write_programs(saver);
    free(saver->successors);
    return write_tasks(&saver->values);
}

static Value write_toast(Saver *saver)
{
    LineWriter *const writer = &saver->writer;
    write_players(writer);
    const Value unsaved = write_tasks(&saver->values);
    write_integer(writer, saver->world->objects.count);
    write_objects(saver);
    write_anonymous_batches(saver);
    write_integer(writer, count_programs(saver));
    write_programs(saver);
    return unsaved;
}

static Value write_database(DbJob *job, const FileWriter *output, const World *world, int format)
{
    Saver saver = {.world = world,
                   .writer = {job, output, world, format, {.lead = "format ", .number = format}},
                   .total = count_work(world)};
    saver.property_names = job->is_rescue ? rescue_property_names(&saver.writer) : map_new();
    definers_init(&saver.definers, world);
    while (definers_next(&saver.definers) != NOTHING) {
    }
    value_writer_init(&saver.values, &saver.writer, &saver.definers);
    value_writer_restore_orders(&saver.values);
    write_ascii(&saver.writer, "** LambdaMOO Database, Format Version ");
    write_number(&saver.writer, format, " **\n");
    const Value unsaved = format == FORMAT_TOAST ? write_toast(&saver) : write_lambda(&saver);
    line_writer_flush(&saver.writer);
    job_advance(job, saver.total, saver.total);
    value_writer_free(&saver.values);
    definers_free(&saver.definers);
    value_release(saver.property_names);
    return unsaved;
}

/* Those whose `recycle` verbs are yet to be called. */
static Value unfinalized(const World *world)
{
    const Value pending = world_pending_finalization(world);
    const Value kept = list_reserved(pending.list->length);
    for (Tcl_Size i = 0; i < pending.list->length; i++) {
        const Value value = pending.list->items[i];
        if (!(value.type == TYPE_WAIF ? value.waif->is_finalized : value.anon->is_finalized)) {
            list_push(kept.list, value_retain(value));
        }
    }
    value_release(pending);
    return kept;
}

static void extend_archive(DbJob *job, World *snapshot, ArchivePart part, const List *more)
{
    Meter meter;
    meter_init_unlimited(&meter, snapshot->commons);
    Value all = value_retain(archive_get(snapshot->archive, part));
    if (!list_extend(&meter, &all, more)) {
        job_fail(job, 0, "there is not enough memory");
    }
    fault_clear(&meter.fault);
    archive_set(snapshot, part, all);
}

World *write_snapshot(DbJob *job, const World *world, const SaveRequest *request)
{
    World *const snapshot = world_clone(world);
    property_restore_order(snapshot);
    if (snapshot->archive.type == TYPE_NONE) {
        snapshot->archive = archive_new();
    }
    if (request->connections.type == TYPE_LIST) {
        archive_set(snapshot, ARCHIVE_CONNECTIONS, value_retain(request->connections));
    }
    if (request->forked.type == TYPE_LIST) {
        extend_archive(job, snapshot, ARCHIVE_FORKED, request->forked.list);
    }
    const Value pending = unfinalized(snapshot);
    extend_archive(job, snapshot, ARCHIVE_FINALIZING, pending.list);
    value_release(pending);
    return snapshot;
}

Value write_world(DbJob *job, const World *world, const SaveRequest *request)
{
    const int format = request->format != 0     ? request->format
                       : world_is_lambda(world) ? FORMAT_LAMBDA
                                                : FORMAT_TOAST;
    World *const snapshot = write_snapshot(job, world, request);
    FileWriter output;
    const Value unsaved = write_file_begin(job, &output, request->path)
                              ? write_database(job, &output, snapshot, format)
                              : VALUE_NONE;
    world_free(snapshot);
    return value_if(write_file_end(job, &output), unsaved);
}
