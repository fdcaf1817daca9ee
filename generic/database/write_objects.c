#include "world/db_save.h"

#include "syntax/listing.h"
#include "world/db_dialect.h"
#include "world/db_store.h"
#include "world/verb.h"

/* What follows an object among its location's contents, and among its parent's children. */
typedef struct {
    ObjectId neighbour, sibling;
} Successors;

typedef struct {
    const World *world;
    DbWriter writer;
    Packer packer;
    Lineage lineage;
    Successors *successors; /* by object; for format 4 only */
    int64_t done, total;    /* objects and programs */
} Saver;

static bool advance(Saver *saver)
{
    return job_advance(saver->writer.job, saver->done++, saver->total);
}

static void enter(Saver *saver, const char *lead, ObjectId id, const char *mark, Value name)
{
    saver->writer.subject = (DbSubject){lead, id, mark, name.text};
}

static int64_t count_programs(const World *world)
{
    int64_t count = 0;
    for (ObjectId id = 0; id < world->objects.count; id++) {
        const Object *const object = world_object(world, id);
        for (Tcl_Size i = 0; object != NULL && i < object->verbs.count; i++) {
            count += object->verbs.items[i]->source.type == TYPE_STR;
        }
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
    DbWriter *const writer = &saver->writer;
    if (object->parents.count > 1) {
        writer_refuse(writer, "several parents");
    }
    writer_integer(writer, object->location);
    writer_integer(writer, id_at(&object->contents, 0));
    writer_integer(writer, saver->successors[object->id].neighbour);
    writer_integer(writer, id_at(&object->parents, 0));
    writer_integer(writer, id_at(&object->children, 0));
    writer_integer(writer, saver->successors[object->id].sibling);
}

static void write_ids(Packer *packer, const IdArray *ids)
{
    writer_integer(packer->writer, type_number(TYPE_LIST));
    writer_integer(packer->writer, ids->count);
    for (Tcl_Size i = 0; i < ids->count; i++) {
        pack_value(packer, value_obj(ids->items[i]));
    }
}

static void write_toast_relations(Packer *packer, const Object *object)
{
    pack_value(packer, value_obj(object->location));
    pack_value(packer, object->last_move);
    write_ids(packer, &object->contents);
    if (object->has_parent_list || object->parents.count > 1) {
        write_ids(packer, &object->parents);
    } else {
        pack_value(packer, value_obj(id_at(&object->parents, 0)));
    }
    write_ids(packer, &object->children);
}

static void write_verbs(Saver *saver, const Object *object)
{
    DbWriter *const writer = &saver->writer;
    writer_integer(writer, object->verbs.count);
    for (Tcl_Size i = 0; i < object->verbs.count; i++) {
        const Verb *const verb = object->verbs.items[i];
        enter(saver, "the definition of #", object->id, ":", verb->names);
        writer_text(writer, verb->names.text);
        writer_integer(writer, verb->owner);
        writer_integer(writer,
                       verb->flags | (unsigned)verb->direct << 4 | (unsigned)verb->indirect << 6);
        writer_integer(writer, verb->preposition);
    }
}

static void write_properties(Saver *saver, const Object *object)
{
    DbWriter *const writer = &saver->writer;
    writer_integer(writer, object->definitions.count);
    for (Tcl_Size i = 0; i < object->definitions.count; i++) {
        enter(saver, "the name of #", object->id, ".", object->definitions.items[i].name);
        writer_text(writer, object->definitions.items[i].name.text);
    }
    writer_integer(writer, object->slots.count);
    /* The file has the same runs of slots as the layout, last run first. */
    Tcl_Size first = object->slots.count;
    for (Tcl_Size i = 0; i < saver->lineage.descents[object->id].count; i++) {
        const Object *const definer = lineage_definer(&saver->lineage, object->id, i);
        first -= definer->definitions.count;
        for (Tcl_Size j = 0; j < definer->definitions.count && writer_is_ok(writer); j++) {
            const PropertySlot *const slot = &object->slots.items[first + j];
            enter(saver, "#", object->id, ".", definer->definitions.items[j].name);
            pack_value(&saver->packer, slot->value);
            writer_integer(writer, slot->owner);
            writer_integer(writer, slot->flags);
        }
    }
}

static void write_object(Saver *saver, const Object *object)
{
    DbWriter *const writer = &saver->writer;
    saver->packer.place = archive_object_place(object->id);
    writer_ascii(writer, "#");
    writer_integer(writer, object->id);
    enter(saver, "the name of #", object->id, NULL, VALUE_NONE);
    writer_text(writer, object->name.text);
    enter(saver, "#", object->id, NULL, VALUE_NONE);
    writer_ascii(writer, writer->format == FORMAT_TOAST ? "" : "\n");
    writer_integer(writer, object->flags);
    writer_integer(writer, object->owner);
    if (writer->format == FORMAT_TOAST) {
        write_toast_relations(&saver->packer, object);
    } else {
        write_lambda_relations(saver, object);
    }
    write_verbs(saver, object);
    write_properties(saver, object);
}

static void write_objects(Saver *saver)
{
    DbWriter *const writer = &saver->writer;
    const bool is_tight = writer->format != FORMAT_TOAST ||
                          writer_archive(writer, ARCHIVE_TIGHT_RECYCLED).integer != 0;
    for (ObjectId id = 0; id < saver->world->objects.count && advance(saver); id++) {
        if (world_is_valid(saver->world, id)) {
            write_object(saver, world_object(saver->world, id));
        } else {
            writer_ascii(writer, is_tight ? "#" : "# ");
            writer_number(writer, id, " recycled\n");
        }
    }
}

/* As the servers list it for a database, except where that would change what it means. */
static Value new_listing(const World *world, const Verb *verb)
{
    Meter meter;
    Tree tree;
    Builder out;
    meter_init_unlimited(&meter, world->commons);
    builder_init(&out, &meter);
    verb_parse(world, verb, &tree);
    if (tree.errors.count == 0) {
        Listing listing = {
            .tree = &tree, .out = &out, .is_fully_parenthesized = true, .is_faithful = true};
        listing_add(&listing, tree.statements);
    } else {
        builder_add_text(&out, verb->source.text);
    }
    tree_free(&tree);
    const Value text = builder_finish(&out);
    fault_clear(&meter.fault);
    return text;
}

static void write_program(DbWriter *writer, const Verb *verb)
{
    const Value source =
        verb->is_loaded ? value_retain(verb->source) : new_listing(writer->world, verb);
    if (value_failed(source)) {
        writer_fail(writer, "cannot be listed, for lack of memory");
        return;
    }
    if (writer->format != FORMAT_TOAST && !verb->predates_maps) {
        dialect_check(writer, source.text);
    }
    if (verb->is_loaded) {
        writer_lines(writer, source.text);
        writer_ascii(writer, ".\n");
    } else {
        writer_code(writer, source.text);
    }
    value_release(source);
}

static void write_programs(Saver *saver)
{
    DbWriter *const writer = &saver->writer;
    for (ObjectId id = 0; id < saver->world->objects.count; id++) {
        const Object *const object = world_object(saver->world, id);
        for (Tcl_Size i = 0; object != NULL && i < object->verbs.count; i++) {
            const Verb *const verb = object->verbs.items[i];
            if (verb->source.type == TYPE_STR && advance(saver)) {
                enter(saver, "#", id, ":", verb->names);
                writer_ascii(writer, "#");
                writer_number(writer, id, ":");
                writer_integer(writer, i);
                write_program(writer, verb);
            }
        }
    }
}

static void write_players(DbWriter *writer)
{
    writer_integer(writer, writer->world->players.count);
    for (Tcl_Size i = 0; i < writer->world->players.count; i++) {
        writer_integer(writer, writer->world->players.items[i]);
    }
}

static Value write_lambda(Saver *saver, int64_t programs)
{
    DbWriter *const writer = &saver->writer;
    saver->successors = find_successors(saver->world);
    writer_integer(writer, saver->world->objects.count);
    writer_integer(writer, programs);
    writer_integer(writer, writer_archive(writer, ARCHIVE_SPARE_NUMBER).integer);
    write_players(writer);
    write_objects(saver);
    write_programs(saver);
    free(saver->successors);
    return store_archive(&saver->packer);
}

static Value write_toast(Saver *saver, int64_t programs)
{
    DbWriter *const writer = &saver->writer;
    write_players(writer);
    const Value unsaved = store_archive(&saver->packer);
    writer_integer(writer, saver->world->objects.count);
    write_objects(saver);
    writer_integer(writer, 0); /* anonymous objects */
    writer_integer(writer, programs);
    write_programs(saver);
    return unsaved;
}

static Value write_world(DbJob *job, const DbOutput *output, const World *world, int format)
{
    const int64_t programs = count_programs(world);
    Saver saver = {.world = world,
                   .writer = {job, output, world, format, {.lead = "format ", .number = format}},
                   .total = world->objects.count + programs};
    lineage_init(&saver.lineage, world);
    while (lineage_next(&saver.lineage) != NOTHING) {
    }
    pack_init(&saver.packer, &saver.writer, &saver.lineage);
    pack_restore_orders(&saver.packer);
    writer_ascii(&saver.writer, "** LambdaMOO Database, Format Version ");
    writer_number(&saver.writer, format, " **\n");
    const Value unsaved =
        format == FORMAT_TOAST ? write_toast(&saver, programs) : write_lambda(&saver, programs);
    writer_flush(&saver.writer);
    advance(&saver);
    pack_free(&saver.packer);
    lineage_free(&saver.lineage);
    return unsaved;
}

/* A clone whose archive has all that is to be written. */
static World *new_snapshot(DbJob *job, const World *world, const SaveRequest *request)
{
    World *const snapshot = world_clone(world);
    if (snapshot->archive.type == TYPE_NONE) {
        snapshot->archive = archive_new();
    }
    if (request->connections.type == TYPE_LIST) {
        archive_set(snapshot, ARCHIVE_CONNECTIONS, value_retain(request->connections));
    }
    if (request->forked.type == TYPE_LIST) {
        Meter meter;
        meter_init_unlimited(&meter, world->commons);
        Value forked = value_retain(archive_get(snapshot->archive, ARCHIVE_FORKED));
        if (!list_extend(&meter, &forked, request->forked.list)) {
            job_fail(job, 0, "there is not enough memory");
        }
        fault_clear(&meter.fault);
        archive_set(snapshot, ARCHIVE_FORKED, forked);
    }
    return snapshot;
}

Value save_world(DbJob *job, const World *world, const SaveRequest *request)
{
    const bool is_from_lambda = world->format != 0 && world->format <= FORMAT_LAMBDA;
    const int format = request->format != 0 ? request->format
                       : is_from_lambda     ? FORMAT_LAMBDA
                                            : FORMAT_TOAST;
    World *const snapshot = new_snapshot(job, world, request);
    DbOutput output;
    const Value unsaved = output_open(job, &output, request->path)
                              ? write_world(job, &output, snapshot, format)
                              : VALUE_NONE;
    world_free(snapshot);
    return value_if(output_close(job, &output), unsaved);
}
