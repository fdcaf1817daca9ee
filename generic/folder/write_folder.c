#include "folder/write_folder.h"

#include "database/write_batch.h"
#include "folder/write_merged.h"
#include "value/print.h"
#include "world/property.h"

typedef struct {
    DbJob *job;
    World *world;
    OldFolder old;
    Speller speller;
    Blocks blocks;
    FileBatch batch;
    Names taken;           /* the names of the files that are to be in the folder */
    Names old_names;       /* the names of our old files */
    ARRAY(OldFile *) ours; /* by their numbers in `old_names` */
} Exporter;

static Tcl_Size find_name(const Names *names, const char *name)
{
    return names_find(names, name, (Tcl_Size)strlen(name));
}

/* A name goes before a number, which may have been another object's in the old files. */
static Block *block_for(Exporter *exporter, const DefFile *file, const DefBlock *old)
{
    if (old->kind == DEF_WORLD) {
        return &exporter->blocks.world;
    }
    const char *const id = def_bytes(file, old->id.span);
    const Speller *const speller = &exporter->speller;
    const Tcl_Size label = names_find(&speller->labels, id, old->id.span.size);
    if (label != NAME_ABSENT) {
        Block *const block = &exporter->blocks.labelled.items[label];
        return block->kind == old->kind ? block : NULL;
    }
    const Tcl_Size name = names_find(&speller->constants.names, id, old->id.span.size);
    const Value named = name == NAME_ABSENT ? VALUE_NONE : speller->constants.values.items[name];
    const ObjectId number =
        named.type == TYPE_OBJ ? named.integer : old_folder_object(&exporter->old, file, old);
    return old->kind == DEF_OBJECT && world_is_valid(exporter->world, number)
               ? &exporter->blocks.numbered[number]
               : NULL;
}

static void find_old_blocks(Exporter *exporter, bool are_ours)
{
    for (Tcl_Size i = 0; i < exporter->old.file_count; i++) {
        OldFile *const file = &exporter->old.files[i];
        if (file->is_ours != are_ours) {
            continue;
        }
        const char *const name = schema_file_name(file->path);
        if (are_ours && find_name(&exporter->old_names, name) == NAME_ABSENT) {
            ARRAY_PUSH(exporter->ours, file);
        }
        if (are_ours || file != exporter->old.constants_file) {
            names_add(are_ours ? &exporter->old_names : &exporter->taken, name,
                      (Tcl_Size)strlen(name));
        }
        for (Tcl_Size j = 0; file->parsed != NULL && j < file->parsed->blocks.count; j++) {
            Block *const block = block_for(exporter, file->parsed, &file->parsed->blocks.items[j]);
            if (block != NULL && block->old_block == NULL) {
                block->old_file = file;
                block->old_block = &file->parsed->blocks.items[j];
            }
        }
    }
}

/* Ends the builder, and writes its text unless `old`, which may be NULL, has just that. */
static void stage(Exporter *exporter, const char *name, const OldFile *old, Builder *out)
{
    const Value text = speller_finish(&exporter->speller, out);
    names_add(&exporter->taken, name, (Tcl_Size)strlen(name));
    if (old == NULL || text_compare(text.text, old->parsed->text.text, true) != 0) {
        file_batch_write(&exporter->batch, old == NULL ? name : schema_file_name(old->path),
                         text.text);
    }
    value_release(text);
}

static void stage_ours(Exporter *exporter, const char *name, Builder *out)
{
    const Tcl_Size number = find_name(&exporter->old_names, name);
    stage(exporter, name, number == NAME_ABSENT ? NULL : exporter->ours.items[number], out);
}

static bool is_in_foreign_file(const Block *block)
{
    return block->old_file != NULL && !block->old_file->is_ours;
}

/* With the comments before it in its old file and, if it was the last there, those after it. */
static void add_block(Exporter *exporter, Builder *out, const Block *block)
{
    const DefBlock *const old = block->old_block;
    const char *after = "\n";
    builder_add_c(out, out->size > 0 ? "\n" : "");
    if (old != NULL) {
        const DefFile *const file = block->old_file->parsed;
        const char *before = text_bytes(file->text.text);
        if (old > file->blocks.items) {
            before += old[-1].span.start + old[-1].span.size;
            before += strspn(before, " \t\n");
        }
        builder_add(out, before, (Tcl_Size)(def_bytes(file, old->span) - before));
        if (old == &file->blocks.items[file->blocks.count - 1]) {
            after = def_bytes(file, old->span) + old->span.size;
        }
    }
    write_block(&exporter->speller, out, block);
    builder_add_c(out, after);
}

/* Windows has no file of such a name, whatever its extension. */
static bool is_device(const char *stem)
{
    static const char *const patterns[] = {"con", "prn", "aux", "nul", "com[0-9]", "lpt[0-9]"};
    bool is_found = false;
    for (int i = 0; i < COUNT_OF(patterns); i++) {
        is_found |= Tcl_StringCaseMatch(stem, patterns[i], 1) != 0;
    }
    return is_found;
}

/* The object's name or else its number; and if other files have both, the number and a count. */
static Value new_file_name(const Exporter *exporter, ObjectId id)
{
    const char *const constant = constants_name_of(&exporter->speller.constants, id);
    const bool is_fit = constant != NULL && constant[0] != '_' && !is_device(constant) &&
                        !text_is_word(constant, (Tcl_Size)strlen(constant), "constants");
    const Digits number = print_digits(id);
    for (int attempt = is_fit ? 0 : 1;; attempt++) {
        Tcl_Obj *const name = attempt < 2
                                  ? Tcl_ObjPrintf("%s.moo", attempt == 0 ? constant : number.text)
                                  : Tcl_ObjPrintf("%s-%d.moo", number.text, attempt);
        const Value text = text_from_obj(name);
        Tcl_SetObjLength(name, Tcl_UtfToLower(Tcl_GetString(name)));
        if (find_name(&exporter->taken, text_bytes(name)) == NAME_ABSENT) {
            return text;
        }
        value_release(text);
    }
}

static void stage_block(Exporter *exporter, const char *name, const Block *block)
{
    Builder out;
    builder_init(&out, &exporter->speller.meter);
    add_block(exporter, &out, block);
    stage_ours(exporter, name, &out);
}

static int compare_ages(const void *left, const void *right)
{
    return schema_serial((*(const Block *const *)left)->self) <
                   schema_serial((*(const Block *const *)right)->self)
               ? -1
               : 1;
}

/* Oldest first, since that is their order as the keys of a map. */
static void stage_labelled(Exporter *exporter, const char *name, DefKind kind)
{
    ARRAY(const Block *) blocks = {0};
    for (Tcl_Size i = 0; i < exporter->blocks.labelled.count; i++) {
        const Block *const block = &exporter->blocks.labelled.items[i];
        if (block->kind == kind && !is_in_foreign_file(block)) {
            ARRAY_PUSH(blocks, block);
        }
    }
    if (blocks.count > 0) {
        qsort((void *)blocks.items, (size_t)blocks.count, sizeof(const Block *), compare_ages);
        Builder out;
        builder_init(&out, &exporter->speller.meter);
        for (Tcl_Size i = 0; i < blocks.count; i++) {
            add_block(exporter, &out, blocks.items[i]);
        }
        stage_ours(exporter, name, &out);
    }
    free((void *)blocks.items);
}

/* An object that a person has put in a file of their own is kept up to date where it is. */
static void stage_foreign(Exporter *exporter, const OldFile *old)
{
    const DefFile *const file = old->parsed;
    const char *done = text_bytes(file->text.text);
    Builder out;
    builder_init(&out, &exporter->speller.meter);
    for (Tcl_Size i = 0; i < file->blocks.count; i++) {
        const DefBlock *const written = &file->blocks.items[i];
        const Block *const block = block_for(exporter, file, written);
        if (block != NULL && block->old_block == written) {
            builder_add(&out, done, (Tcl_Size)(def_bytes(file, written->span) - done));
            write_block(&exporter->speller, &out, block);
            done = def_bytes(file, written->span) + written->span.size;
        } else {
            job_warn(exporter->job, "%s is left to define %.*s, which %s",
                     text_bytes(old->path.text), (int)written->id.span.size,
                     def_bytes(file, written->id.span),
                     block == NULL ? "the world does not have" : "another file defines too");
        }
    }
    builder_add_c(&out, done);
    stage(exporter, schema_file_name(old->path), old, &out);
}

/* The constants come last: until they change, the next export can tell which files were ours. */
static void stage_all(Exporter *exporter, int64_t total)
{
    const World *const world = exporter->world;
    for (ObjectId id = 0;
         id < world->objects.count && job_advance(exporter->job, total / 2 + id, total); id++) {
        if (world_is_valid(world, id) && !is_in_foreign_file(&exporter->blocks.numbered[id])) {
            const Value name = new_file_name(exporter, id);
            exporter->speller.holder = id;
            stage_block(exporter, text_bytes(name.text), &exporter->blocks.numbered[id]);
            value_release(name);
        }
    }
    stage_labelled(exporter, ANONYMOUS_FILE, DEF_OBJECT);
    stage_labelled(exporter, WAIFS_FILE, DEF_WAIF);
    if (!is_in_foreign_file(&exporter->blocks.world)) {
        stage_block(exporter, WORLD_FILE, &exporter->blocks.world);
    }
    for (Tcl_Size i = 0; i < exporter->old.file_count; i++) {
        const OldFile *const old = &exporter->old.files[i];
        if (old->is_ours &&
            find_name(&exporter->taken, schema_file_name(old->path)) == NAME_ABSENT) {
            file_batch_remove(&exporter->batch, schema_file_name(old->path));
        } else if (!old->is_ours && old->parsed != NULL && old->parsed->blocks.count > 0) {
            stage_foreign(exporter, old);
        }
    }
    Builder out;
    builder_init(&out, &exporter->speller.meter);
    constants_write(&out, &exporter->speller.constants, &exporter->old);
    stage(exporter, CONSTANTS_FILE, exporter->old.constants_file, &out);
}

static void export_snapshot(Exporter *exporter, Tcl_Obj *encoding)
{
    const int64_t total = 2 * (int64_t)exporter->world->objects.count;
    speller_init(&exporter->speller, exporter->job, exporter->world, &exporter->old);
    if (blocks_make(&exporter->blocks, &exporter->speller, encoding, total)) {
        find_old_blocks(exporter, true);
        find_old_blocks(exporter, false);
        stage_all(exporter, total);
        job_advance(exporter->job, total, total);
    }
    blocks_free(&exporter->blocks, exporter->world);
    speller_free(&exporter->speller);
}

bool write_folder(DbJob *job, const World *world, const SaveRequest *request, Tcl_Obj *encoding)
{
    if (world->objects.count - 1 > FOLDER_MOST_OBJECT) {
        return job_fail(job, 0, "a folder has no room for numbers above #%d", FOLDER_MOST_OBJECT);
    }
    Exporter exporter = {.job = job, .world = write_snapshot(job, world, request)};
    if (file_batch_begin(&exporter.batch, job, request->path) &&
        old_folder_read(job, &exporter.old, world->commons, exporter.batch.folder)) {
        file_batch_sweep(&exporter.batch, "*.moo");
        export_snapshot(&exporter, encoding);
    }
    old_folder_free(&exporter.old);
    names_free(&exporter.taken);
    names_free(&exporter.old_names);
    free((void *)exporter.ours.items);
    world_free(exporter.world);
    return file_batch_end(&exporter.batch);
}
