#include "folder/read_folder.h"

#include "database/definers.h"
#include "folder/parse_files.h"
#include "folder/reader.h"
#include "folder/schema.h"
#include "syntax/parse.h"
#include "value/waif.h"
#include "world/anonymous.h"
#include "world/property.h"

bool reader_blame(const ReadBlock *read, const char *attribute, const char *format, ...)
{
    const DefAttribute *const found =
        def_attribute(read->source.file, &read->block->attributes, attribute);
    const Span heading = read->block->kind == DEF_WORLD ? read->block->span : read->block->id.span;
    va_list arguments;
    va_start(arguments, format);
    const Value message = job_format(format, arguments);
    va_end(arguments);
    def_fail(read->source.set, read->source.file, found != NULL ? found->value.span : heading, "%s",
             text_bytes(message.text));
    value_release(message);
    return false;
}

static bool advance(FolderReader *reader, int64_t work)
{
    reader->done += work;
    return job_advance(reader->job, reader->done, reader->total);
}

/* Whatever else may be wrong in such a file, this is the thing to say. */
static bool check_version(DefSet *set, const DefFile *file)
{
    for (Tcl_Size i = 0; i < file->blocks.count; i++) {
        const DefBlock *const block = &file->blocks.items[i];
        const DefAttribute *const version =
            block->kind == DEF_WORLD ? def_attribute(file, &block->attributes, "version") : NULL;
        if (version == NULL) {
            continue;
        }
        const Value number = version->value.constant;
        if (number.type != TYPE_INT || number.integer < 1 || number.integer > DEF_VERSION) {
            value_store(&set->problem, VALUE_NONE);
            return def_fail(set, file, version->value.span,
                            "this moo knows only version %d of the folder format", DEF_VERSION);
        }
    }
    return true;
}

bool folder_parse(DefSet *set, Value path, Value text)
{
    const bool is_parsed = def_parse(set, path, text);
    return check_version(set, set->files.items[set->files.count - 1]) && is_parsed;
}

static bool is_program(const World *world, Value text)
{
    if (def_is_definitions(text_bytes(text.text))) {
        return false;
    }
    const ParseOptions options = {.functions = world->functions, .allows_any_function = true};
    Tree tree;
    parse_program(&tree, text_bytes(text.text), &options);
    const bool is_sound = tree.errors.count == 0 && tree.statements != NULL;
    tree_free(&tree);
    return is_sound;
}

/* A script may be kept beside the objects. Anything else may be an object with a mistake. */
static bool parse_file(const FolderReader *reader, Value path)
{
    const Value text = def_read_text(reader->set, path.text);
    if (value_failed(text)) {
        return false;
    }
    const bool is_script = is_program(reader->world, text);
    if (is_script) {
        job_warn(reader->job, "%s is a program and not an object file, so it is left out",
                 text_bytes(path.text));
    }
    const bool is_sound = is_script || folder_parse(reader->set, path, text);
    value_release(text);
    return is_sound;
}

/* The world's own file comes first, so that a later version is refused for being that. */
static bool parse_files(FolderReader *reader, const List *paths)
{
    bool is_sound = true;
    for (Tcl_Size i = 0; is_sound && i < 2 * paths->length; i++) {
        const Value path = list_at(paths, i % paths->length);
        if ((strcmp(schema_file_name(path), WORLD_FILE) == 0) == (i < paths->length)) {
            is_sound = parse_file(reader, path) && advance(reader, 1);
        }
    }
    return is_sound;
}

static Value resolve(void *data, DefNameKind kind, const DefFile *file, Span span)
{
    const FolderReader *const reader = data;
    if (kind == DEF_ANON_LABEL && def_is_word(file, span, INVALID_LABEL)) {
        return anonymous_new_invalid(reader->world);
    }
    const Tcl_Size number = names_find(&reader->names, def_bytes(file, span), span.size);
    return number == NAME_ABSENT ? VALUE_NONE : value_retain(reader->named.items[number]);
}

static bool has_id_beginning(const ReadBlock *read, const char *beginning)
{
    const Span start = {read->block->id.span.start, (Tcl_Size)strlen(beginning)};
    return read->block->id.span.size >= start.size &&
           def_is_word(read->source.file, start, beginning);
}

static bool has_undefined_name(const ReadBlock *read)
{
    const DefValue *const id = &read->block->id;
    return id->constant.type == TYPE_NONE && !has_id_beginning(read, "#") &&
           names_find(&read->source.set->constant_names, def_bytes(read->source.file, id->span),
                      id->span.size) == NAME_ABSENT;
}

static bool give_name(FolderReader *reader, ReadBlock *read, TAKEN Value self)
{
    const Span id = read->block->id.span;
    const Tcl_Size number = names_add(&reader->names, def_bytes(read->source.file, id), id.size);
    const bool is_new = number == reader->named.count;
    ARRAY_PUSH(reader->named, self);
    read->self = self;
    return is_new || reader_blame(read, "", "%.*s is defined twice", (int)id.size,
                                  def_bytes(read->source.file, id));
}

static bool check_number(const ReadBlock *read, const char *attribute, ObjectId id, ObjectId least)
{
    return (id >= least && id <= FOLDER_MOST_OBJECT) ||
           reader_blame(read, attribute, "an object's number must be from #0 to #%d",
                        FOLDER_MOST_OBJECT);
}

static bool declare_numbered(FolderReader *reader, ReadBlock *read)
{
    read->self = def_typed_value(reader->set, read->source.file, &read->block->id, NULL, TYPE_OBJ);
    if (value_failed(read->self) || !check_number(read, "", read->self.integer, 0)) {
        return false;
    }
    for (const ReadBlock *other = reader->objects.items;
         world_is_valid(reader->world, read->self.integer); other++) {
        if (other->self.type == TYPE_OBJ && other->self.integer == read->self.integer) {
            return reader_blame(read, "", "#%" PRId64 " is also defined in %s", read->self.integer,
                                schema_file_name(other->source.file->path));
        }
    }
    world_add_object(reader->world, read->self.integer);
    return true;
}

static bool declare(FolderReader *reader, const DefFile *file, const DefBlock *block)
{
    World *const world = reader->world;
    ReadBlock read = {{reader->set, file, &reader->resolver}, block, VALUE_NONE};
    if (block->kind == DEF_WORLD) {
        const bool is_first = reader->header.source.file == NULL;
        reader->header = read;
        return is_first || reader_blame(&read, "", "the world is defined twice");
    }
    if (block->kind == DEF_WAIF) {
        const bool is_named =
            has_id_beginning(&read, "#waif_")
                ? give_name(reader, &read, waif_new(NOTHING, 0, NOTHING, ++world->last_serial))
                : reader_blame(&read, "", "a waif needs a label, such as #waif_1");
        if (is_named) {
            world_adopt_waif(world, read.self);
            ARRAY_PUSH(reader->waifs, read);
        }
        return is_named;
    }
    const bool is_declared = has_id_beginning(&read, "#anon_")
                                 ? give_name(reader, &read, anonymous_new(world))
                                 : has_undefined_name(&read) || declare_numbered(reader, &read);
    ARRAY_PUSH(reader->objects, read);
    return is_declared;
}

/* An object whose name has no `define` gets the next number after all that have been used. */
static bool number_the_rest(FolderReader *reader)
{
    World *const world = reader->world;
    const ReadBlock *const header = &reader->header;
    ObjectId last = NOTHING;
    bool is_sound =
        read_object_attribute(&header->source, &header->block->attributes, "max_object", &last) &&
        check_number(header, "max_object", last, NOTHING);
    while (is_sound && world->objects.count <= last) {
        ARRAY_PUSH(world->objects, NULL);
    }
    for (Tcl_Size i = 0; is_sound && i < reader->objects.count; i++) {
        if (reader->objects.items[i].self.type == TYPE_NONE) {
            is_sound = give_name(reader, &reader->objects.items[i],
                                 value_obj(world_add_object(world, world->objects.count)->id));
        }
    }
    return is_sound;
}

static bool declare_all(FolderReader *reader)
{
    for (Tcl_Size i = 0; i < reader->set->files.count; i++) {
        const DefFile *const file = reader->set->files.items[i];
        for (Tcl_Size j = 0; j < file->blocks.count; j++) {
            if (!declare(reader, file, &file->blocks.items[j])) {
                return false;
            }
        }
    }
    if (!number_the_rest(reader)) {
        return false;
    }
    const World *const world = reader->world;
    reader->by_index = memory_new((size_t)world_count_entries(world) * sizeof(Tcl_Size));
    for (Tcl_Size i = 0; i < reader->objects.count; i++) {
        const ObjectId id = world_object_of(world, reader->objects.items[i].self)->id;
        reader->by_index[object_index(world, id)] = i;
    }
    return true;
}

/* As with `import`, an object that came with only a name becomes `$name`. */
static void register_names(const FolderReader *reader)
{
    World *const world = reader->world;
    for (Tcl_Size i = 0; i < reader->named.count && world_is_valid(world, SYSTEM_OBJECT); i++) {
        if (reader->named.items[i].type == TYPE_OBJ) {
            char *const spelling = reader->names.entries.items[i].spelling;
            const Value name = text_from_bytes(spelling, Tcl_UtfToLower(spelling));
            const PropertySlot slot = {
                reader->named.items[i],
                slot_owner_code(world, world_object(world, SYSTEM_OBJECT)->owner), PROPERTY_READ};
            if (!property_is_taken(world, SYSTEM_OBJECT, name.text)) {
                property_add(world, SYSTEM_OBJECT, name, slot);
            }
            value_release(name);
        }
    }
}

static bool read_blocks(FolderReader *reader)
{
    const int64_t parsed = reader->done;
    bool is_sound = declare_all(reader) && read_header_settings(reader);
    for (Tcl_Size i = 0; is_sound && i < reader->objects.count; i++) {
        is_sound =
            read_object_block(reader->world, &reader->objects.items[i]) &&
            job_advance(reader->job, parsed + parsed * i / reader->objects.count, reader->total);
    }
    if (!is_sound || !read_relations(reader) || !read_slots(reader) || !read_waifs(reader) ||
        !read_header_orders(reader)) {
        return false;
    }
    register_names(reader);
    return advance(reader, parsed);
}

Value read_folder(DbJob *job, DefSet *set, World *world, Tcl_Obj *folder)
{
    static const DefBlock no_header = {.kind = DEF_WORLD};
    FolderReader reader = {.job = job, .set = set, .world = world};
    reader.resolver = (DefResolver){resolve, &reader};
    reader.header = (ReadBlock){{set, NULL, &reader.resolver}, &no_header, VALUE_NONE};
    const Value paths = def_list_folder(set, folder);
    if (value_failed(paths)) {
        return paths;
    }
    reader.total = 2 * (int64_t)paths.list->length;
    const bool is_read =
        parse_files(&reader, paths.list) &&
        (set->files.count > 0 || job_fail(job, 0, "it is a folder with no object files")) &&
        read_blocks(&reader);
    const Value encoding =
        is_read ? read_attribute(&reader.header.source, &reader.header.block->attributes,
                                 "encoding", text_from_c(""))
                : VALUE_FAILED;
    for (Tcl_Size i = 0; i < reader.named.count; i++) {
        value_release(reader.named.items[i]);
    }
    value_release(paths);
    names_free(&reader.names);
    free(reader.named.items);
    free(reader.objects.items);
    free(reader.waifs.items);
    free(reader.by_index);
    return encoding;
}
