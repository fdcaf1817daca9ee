#include "database/old_names.h"

#include "database/archive.h"
#include "syntax/parse.h"
#include "syntax/rename.h"
#include "syntax/unset.h"

/* The words that are reserved here, but not in a format whose errors end with `last_error`. */
static WordSet keywords_after(int format, int64_t last_error)
{
    WordSet words = format < FORMAT_WITH_BREAK ? WORD_BREAK | WORD_CONTINUE : 0;
    words |= format < FORMAT_WITH_FLOATS ? WORD_E_FLOAT : 0;
    words |= format < FORMAT_WITH_E_FILE && last_error < E_FILE ? WORD_E_FILE : 0;
    words |= format < FORMAT_WITH_E_EXEC && last_error < E_EXEC ? WORD_E_EXEC : 0;
    words |= format < FORMAT_WITH_INTERRUPTS && last_error < E_INTRPT ? WORD_E_INTRPT : 0;
    return words;
}

static void parse(const World *world, Value source, Tree *tree)
{
    const ParseOptions options = {
        .functions = world->functions, .allows_any_function = true, .is_stored = true};
    parse_program(tree, text_bytes(source.text), &options);
}

/* Keeps those of `words` that the source may read before it sets them. False if memory is short. */
static bool keep_unset(Meter *meter, const World *world, Value source, WordSet *words)
{
    if (*words == 0 || (rename_mentioned(text_bytes(source.text)) & *words) == 0) {
        *words = 0;
        return true;
    }
    Tree tree;
    parse(world, source, &tree);
    const PredefinedSet unset = tree.errors.count == 0 ? unset_reads(&tree) : 0;
    WordSet kept = 0;
    for (int i = PREDEFINED_INT; i < PREDEFINED_COUNT; i++) {
        const char *const name = predefined_name((Predefined)i);
        kept |= (unset >> i & 1) != 0 ? rename_word(name, (Tcl_Size)strlen(name)) : 0;
    }
    *words &= kept;
    const bool has_room = !tree.is_starved || meter_out_of_memory(meter);
    tree_free(&tree);
    return has_room;
}

Value old_names_text(Meter *meter, const World *world, const Verb *verb, int format)
{
    if (verb->original != NULL && format == world->format) {
        return value_retain(text_borrow(verb->original));
    }
    Renaming renaming = {.variables = verb->predates_floats ? WORDS_OF_FLOATS : 0};
    renaming.variables |= verb->predates_maps && format == FORMAT_TOAST ? WORDS_OF_TOAST : 0;
    return keep_unset(meter, world, verb->source, &renaming.variables)
               ? rename_source(meter, &renaming, verb->source, NULL)
               : VALUE_FAILED;
}

static bool parses(const World *world, Value source)
{
    Tree tree;
    parse(world, source, &tree);
    const bool is_sound = tree.errors.count == 0 || tree.is_starved;
    tree_free(&tree);
    return is_sound;
}

/*
 * A file with E_FILE among its values came from a LambdaMOO that was given that error, so there the
 * word is the error, unless the code makes sense only if it is not.
 */
static Renaming renaming_for(const World *world)
{
    return (Renaming){.variables = keywords_after(
                          world->format, archive_get(world->archive, ARCHIVE_LAST_ERROR).integer),
                      .members = keywords_after(world->format, E_FLOAT),
                      .predates_floats = world->format < FORMAT_WITH_FLOATS};
}

bool old_names_load_verb(Meter *meter, const World *world, Verb *verb)
{
    Renaming renaming = renaming_for(world);
    Value source = rename_source(meter, &renaming, verb->source, NULL);
    if (!value_failed(source) && renaming.variables != renaming.members &&
        (rename_mentioned(text_bytes(source.text)) & renaming.members) != 0 &&
        !parses(world, source)) {
        renaming.variables = renaming.members;
        value_store(&source, rename_source(meter, &renaming, verb->source, NULL));
    }
    if (value_failed(source)) {
        return false;
    }
    if (source.text != verb->source.text && world_is_lambda(world)) {
        verb->original = value_retain(verb->source).text;
    }
    value_store(&verb->source, source);
    verb->predates_floats = renaming.predates_floats;
    return true;
}

/* A task lists its variables, and one that it lists without a value is unset on the servers. */
static bool load_fork(Meter *meter, const World *world, Value *fields)
{
    const List *const variables = fields[FORK_VARIABLES].list;
    Renaming renaming = renaming_for(world);
    WordSet unset = 0;
    for (Tcl_Size i = 0; i < variables->length; i++) {
        Tcl_Obj *const name = list_at(variables->items[i].list, 0).text;
        const WordSet word = rename_word(text_bytes(name), text_size(name));
        renaming.variables |= word & renaming.members;
        unset |= variables->items[i].list->length == 1 ? word : 0;
    }
    unset &= WORDS_OF_FLOATS | (world_is_lambda(world) ? 0 : WORDS_OF_TOAST);
    Value source = rename_source(meter, &renaming, fields[FORK_SOURCE], variables);
    if (value_failed(source)) {
        return false;
    }
    value_store(&fields[FORK_SOURCE], source);
    if (!keep_unset(meter, world, source, &unset)) {
        return false;
    }
    source = rename_source(meter, &(Renaming){.variables = unset}, source, variables);
    if (!value_failed(source)) {
        value_store(&fields[FORK_SOURCE], source);
    }
    return !value_failed(source);
}

void old_names_load(LineReader *reader)
{
    const World *const world = reader->world;
    const List *const forks = archive_get(world->archive, ARCHIVE_FORKED).list;
    bool is_ok = line_reader_is_ok(reader);
    for (Tcl_Size i = 0; is_ok && i < forks->length; i++) {
        is_ok = load_fork(&reader->meter, world, forks->items[i].list->items);
    }
    for (ObjectId id = 0;
         is_ok && world->format < FORMAT_WITH_INTERRUPTS && id < world->objects.count; id++) {
        const Object *const object = world_object(world, id);
        for (Tcl_Size i = 0; is_ok && object != NULL && i < object->verbs.count; i++) {
            Verb *const verb = object->verbs.items[i];
            is_ok = !verb->is_loaded || old_names_load_verb(&reader->meter, world, verb);
        }
    }
    if (line_reader_is_ok(reader)) {
        line_reader_check(reader, is_ok);
    }
}
