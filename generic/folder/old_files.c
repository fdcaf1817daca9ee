#include "folder/old_files.h"

#include "folder/parse_files.h"
#include "folder/read_folder.h"
#include "value/print.h"

static bool is_named(const OldFile *file, const char *name)
{
    const char *const own = schema_file_name(file->path);
    return text_is_word(own, (Tcl_Size)strlen(own), name);
}

static bool fail_for(DbJob *job, const DefSet *set)
{
    const Value problem = def_problem(set);
    job_fail(job, 0, "%s", text_bytes(problem.text));
    value_release(problem);
    return false;
}

static bool is_shared_file(const OldFile *file)
{
    return is_named(file, WORLD_FILE) || is_named(file, ANONYMOUS_FILE) ||
           is_named(file, WAIFS_FILE);
}

static bool parse_file(DbJob *job, OldFolder *old, OldFile *file)
{
    const bool is_needed = is_named(file, CONSTANTS_FILE) || is_shared_file(file);
    const Value text = def_read_text(&file->set, file->path.text);
    const bool is_read =
        !value_failed(text) && (is_needed || def_is_definitions(text_bytes(text.text)));
    const bool is_parsed = is_read && folder_parse(&file->set, file->path, text);
    value_release(text);
    if (!is_parsed) {
        return (!is_read && !is_needed) || fail_for(job, &file->set);
    }
    file->parsed = file->set.files.items[0];
    if (!is_named(file, CONSTANTS_FILE)) {
        return true;
    }
    old->constants_file = file;
    return file->parsed->blocks.count == 0 ||
           job_fail(job, 0, "%s may hold only defines", text_bytes(file->path.text));
}

static Value resolve(void *data, DefNameKind kind, const DefFile *file, Span span)
{
    const OldFolder *const old = data;
    const Tcl_Size number =
        kind == DEF_NAME ? names_find(&old->names, def_bytes(file, span), span.size) : NAME_ABSENT;
    return number == NAME_ABSENT ? VALUE_NONE : value_retain(old->constants.items[number].value);
}

/* One that cannot be worked out yet keeps its name from being given to anything else. */
static void note_defines(OldFolder *old, OldFile *file)
{
    const DefResolver resolver = {resolve, old};
    for (Tcl_Size i = 0; i < file->parsed->defines.count; i++) {
        const DefAttribute *const define = &file->parsed->defines.items[i];
        const Value value = def_value(&file->set, file->parsed, &define->value, &resolver);
        if (names_add(&old->names, def_bytes(file->parsed, define->name), define->name.size) ==
            old->constants.count) {
            ARRAY_PUSH(old->constants,
                       ((OldConstant){value_failed(value) ? VALUE_NONE : value, file}));
        } else {
            value_release(value);
        }
    }
}

ObjectId old_folder_object(const OldFolder *old, const DefFile *file, const DefBlock *block)
{
    const Span id = block->id.span;
    const Tcl_Size number = names_find(&old->names, def_bytes(file, id), id.size);
    const Value value =
        number == NAME_ABSENT ? block->id.constant : old->constants.items[number].value;
    return block->kind == DEF_OBJECT && value.type == TYPE_OBJ ? value.integer : NOTHING;
}

/* Whether the file's name is the stem and ".moo", or the same with "-2" or the like between. */
static bool has_stem(const OldFile *file, const char *stem, Tcl_Size size)
{
    const char *const name = schema_file_name(file->path);
    if ((Tcl_Size)strlen(name) < size || Tcl_UtfNcasecmp(name, stem, (unsigned long)size) != 0) {
        return false;
    }
    const char *const rest = name + size;
    return strcmp(rest + (*rest == '-' ? 1 + strspn(rest + 1, "0123456789") : 0), ".moo") == 0;
}

static bool is_ours(const OldFolder *old, const OldFile *file)
{
    const DefFile *const parsed = file->parsed;
    if (parsed->defines.count > 0 || is_shared_file(file)) {
        return is_shared_file(file);
    }
    const ObjectId id =
        parsed->blocks.count == 1 ? old_folder_object(old, parsed, parsed->blocks.items) : NOTHING;
    if (id < 0) {
        return false;
    }
    const Span name = parsed->blocks.items[0].id.span;
    const Digits number = print_digits(id);
    return has_stem(file, def_bytes(parsed, name), name.size) ||
           has_stem(file, number.text, (Tcl_Size)strlen(number.text));
}

static void note_system_names(OldFolder *old, const DefFile *file)
{
    for (Tcl_Size i = 0; i < file->blocks.count; i++) {
        const DefBlock *const block = &file->blocks.items[i];
        const bool is_system = old_folder_object(old, file, block) == SYSTEM_OBJECT;
        for (Tcl_Size j = 0; is_system && j < block->properties.count; j++) {
            Tcl_Obj *const name = block->properties.items[j].name.text;
            names_add(&old->system_names, text_bytes(name), text_size(name));
        }
    }
}

static void survey(OldFolder *old)
{
    if (old->constants_file != NULL) {
        note_defines(old, &old->files[old->constants_file - old->files]);
    }
    for (Tcl_Size i = 0; i < old->file_count; i++) {
        if (old->files[i].parsed != NULL && &old->files[i] != old->constants_file) {
            note_defines(old, &old->files[i]);
        }
    }
    for (Tcl_Size i = 0; i < old->file_count; i++) {
        if (old->files[i].parsed != NULL) {
            old->files[i].is_ours = is_ours(old, &old->files[i]);
            note_system_names(old, old->files[i].parsed);
        }
    }
}

bool old_folder_read(DbJob *job, OldFolder *old, const Commons *commons, Tcl_Obj *folder)
{
    DefSet set;
    def_set_init(&set, commons);
    const Value paths = def_list_folder(&set, folder);
    bool is_sound = !value_failed(paths) || fail_for(job, &set);
    def_set_free(&set);
    const Tcl_Size count = value_failed(paths) ? 0 : paths.list->length;
    old->files = memory_new((size_t)count * sizeof *old->files);
    while (is_sound && old->file_count < count) {
        OldFile *const file = &old->files[old->file_count];
        file->path = value_retain(list_at(paths.list, old->file_count++));
        def_set_init(&file->set, commons);
        is_sound = parse_file(job, old, file);
    }
    value_release(paths);
    if (is_sound) {
        survey(old);
    }
    return is_sound;
}

void old_folder_free(OldFolder *old)
{
    for (Tcl_Size i = 0; i < old->file_count; i++) {
        value_release(old->files[i].path);
        def_set_free(&old->files[i].set);
    }
    for (Tcl_Size i = 0; i < old->constants.count; i++) {
        value_release(old->constants.items[i].value);
    }
    free(old->files);
    free(old->constants.items);
    names_free(&old->names);
    names_free(&old->system_names);
}
