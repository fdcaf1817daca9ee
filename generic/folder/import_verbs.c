/* Imports verbs: which of an object's each one replaces, and its header and code. */
#include "folder/import_parts.h"
#include "folder/parse_code.h"
#include "folder/read_members.h"
#include "value/list.h"
#include "world/ownership.h"
#include "world/verb_code.h"
#include "world/verb_origin.h"

enum {
    NO_VERB = -1
};

typedef bool Likeness(const Verb *old, const DefVerb *verb);

static bool has_same_names(const Verb *old, const DefVerb *verb)
{
    return text_compare(old->names.text, verb->names.text, false) == 0;
}

static bool has_same_arguments(const Verb *old, const DefVerb *verb)
{
    return old->direct == verb->direct && old->preposition == verb->preposition &&
           old->indirect == verb->indirect;
}

static bool has_same_header(const Verb *old, const DefVerb *verb)
{
    return has_same_arguments(old, verb) && has_same_names(old, verb);
}

/* Counts those of `names`, spelt out in full, that a verb with `other` names answers to or not. */
static Tcl_Size count_names(Value names, Value other, bool answers)
{
    const Verb probe = {.names = other};
    char *const word = memory_new((size_t)text_size(names.text) + 1);
    Tcl_Size count = 0;
    for (const char *at = text_bytes(names.text); *(at += strspn(at, " ")) != '\0';) {
        size_t size = 0;
        for (; *at != ' ' && *at != '\0'; at++) {
            word[size] = *at;
            size += *at != '*';
        }
        word[size] = '\0';
        count += size == 0 ? !answers : verb_is_named(&probe, word) == answers;
    }
    free(word);
    return count;
}

/* The file has only given it more names, or shorter ones. */
static bool is_renamed(const Verb *old, const DefVerb *verb)
{
    return has_same_arguments(old, verb) && count_names(old->names, verb->names, false) == 0 &&
           count_names(verb->names, old->names, true) > 0;
}

static bool would_hide(const Verb *old, const DefVerb *verb)
{
    return has_same_arguments(old, verb) && count_names(verb->names, old->names, true) > 0;
}

/* The verbs that an object had, and those of a block. */
typedef struct {
    Tcl_Size old_count, first_free;
    bool *is_replaced; /* by old verb */
    Tcl_Size *old;     /* by the block's verb: the one that it replaces, or NO_VERB */
} Pairing;

static Tcl_Size find_free(const Object *object, Pairing *pairing, const DefVerb *verb,
                          Likeness *is_like)
{
    while (pairing->is_replaced[pairing->first_free]) {
        pairing->first_free++;
    }
    for (Tcl_Size i = pairing->first_free; i < pairing->old_count; i++) {
        if (!pairing->is_replaced[i] && is_like(object->verbs.items[i], verb)) {
            return i;
        }
    }
    return NO_VERB;
}

/* An object may have several verbs of one name, so the closest likenesses are paired first. */
static Pairing pair_verbs(const Object *object, const DefBlock *block)
{
    static Likeness *const likenesses[] = {has_same_header, has_same_names, is_renamed};
    Pairing pairing = {.old_count = object->verbs.count,
                       .is_replaced = memory_new(((size_t)object->verbs.count + 1) * sizeof(bool)),
                       .old = memory_new(((size_t)block->verbs.count + 1) * sizeof(Tcl_Size))};
    for (Tcl_Size round = 0; round < COUNT_OF(likenesses); round++) {
        for (Tcl_Size i = 0; i < block->verbs.count; i++) {
            if (round > 0 && pairing.old[i] != NO_VERB) {
                continue;
            }
            pairing.old[i] = find_free(object, &pairing, &block->verbs.items[i], likenesses[round]);
            if (pairing.old[i] != NO_VERB) {
                pairing.is_replaced[pairing.old[i]] = true;
            }
        }
    }
    return pairing;
}

/* Whether the source lists as the verb's own does. */
static bool is_same_code(Import *import, const Verb *verb, Value source)
{
    Verb other = *verb;
    other.source = source;
    Meter *const meter = &import->set->meter;
    const Value one = verb_code_listing(meter, import->world, verb, NULL, false, false);
    const Value two = verb_code_listing(meter, import->world, &other, NULL, false, false);
    const bool is_same =
        !value_failed(one) && !value_failed(two) && text_compare(one.text, two.text, true) == 0;
    value_release(one);
    value_release(two);
    return is_same;
}

/* Code that has not changed keeps the dialect of its database, where `true` may be a variable. */
static void install(Import *import, const Subject *subject, Tcl_Size index, Value source)
{
    const Verb *const old = world_any_object(import->world, subject->id)->verbs.items[index];
    const bool predates_maps = old->predates_maps && is_same_code(import, old, source);
    const bool predates_floats = predates_maps && old->predates_floats;
    verb_code_install(import->world, subject->id, index, source);
    Verb *const verb = world_any_object(import->world, subject->id)->verbs.items[index];
    verb->predates_maps = predates_maps;
    verb->predates_floats = predates_floats;
}

/* `code:` holds what a body cannot, such as text that does not compile. */
static bool import_exact_code(Import *import, const Subject *subject, const DefAttribute *code,
                              Tcl_Size index)
{
    const Value lines =
        def_typed_value(import->set, subject->file, &code->value, &import->resolver, TYPE_LIST);
    const Value source =
        value_failed(lines) ? lines : verb_code_from_lines(&import->set->meter, lines.list);
    value_release(lines);
    if (value_failed(source)) {
        return def_fail(import->set, subject->file, code->value.span, "expected a list of strings");
    }
    const Value old = world_any_object(import->world, subject->id)->verbs.items[index]->source;
    if (old.type != TYPE_STR || text_compare(old.text, source.text, true) != 0) {
        install(import, subject, index, source);
    }
    value_release(source);
    return true;
}

static bool import_body(Import *import, const Subject *subject, const DefVerb *verb, Tcl_Size index)
{
    World *const world = import->world;
    const ParseOptions options = {.functions = world->functions,
                                  .allows_any_function = true,
                                  .obeys_servers = true,
                                  .is_stored = true};
    const Value source =
        def_verb_source(import->set, subject->file, verb, import->before == NULL ? NULL : &options);
    if (value_failed(source)) {
        return false;
    }
    /* Nothing that could fail depends on the code, so the rehearsal is spared installing it. */
    if (import->before == NULL) {
        install(import, subject, index, source);
        verb_set_origin(world_any_object(world, subject->id)->verbs.items[index],
                        subject->file->path, verb->line);
    }
    value_release(source);
    return true;
}

static bool import_code(Import *import, const Subject *subject, const DefVerb *verb, Tcl_Size index)
{
    const DefFile *const file = subject->file;
    const DefAttribute *const code = def_attribute(file, &verb->attributes, "code");
    const DefAttribute *const programmed = def_attribute(file, &verb->attributes, "programmed");
    const bool is_programmed = programmed == NULL || value_is_true(programmed->value.constant);
    if (code == NULL && is_programmed) {
        return import_body(import, subject, verb, index);
    }
    if ((Tcl_Size)strspn(def_bytes(file, verb->body), " \t\n") < verb->body.size) {
        return def_fail(import->set, file, (code != NULL ? code : programmed)->span,
                        "a verb with this attribute cannot have a body");
    }
    if (code != NULL) {
        return import_exact_code(import, subject, code, index);
    }
    verb_code_install(import->world, subject->id, index, VALUE_NONE);
    return true;
}

static bool import_verb(Import *import, const Subject *subject, const DefVerb *verb, Tcl_Size index)
{
    static const char *const names[] = {"owner", "flags", "code", "programmed", "syntax", NULL};
    const DefFile *const file = subject->file;
    const DefAttribute *const flags = def_attribute(file, &verb->attributes, "flags");
    if (verb->preposition < PREPOSITION_ANY || verb->preposition >= PREPOSITION_COUNT ||
        verb->direct > SPECIFIER_THIS || verb->indirect > SPECIFIER_THIS) {
        return def_fail(import->set, file, verb->name_span, "no verb can have these arguments");
    }
    Verb *const target = verb_edit(import->world, subject->id, index);
    value_store(&target->names, value_retain(verb->names));
    target->direct = verb->direct;
    target->preposition = verb->preposition;
    target->indirect = verb->indirect;
    if (!import_knows_all(import, subject, &verb->attributes, names) ||
        !import_object_id(import, subject, def_attribute(file, &verb->attributes, "owner"),
                          &target->owner) ||
        (flags != NULL && !def_flags(import->set, file, &flags->value, "rwxd", &target->flags))) {
        return false;
    }
    target->flags &= VERB_READ | VERB_WRITE | VERB_EXECUTE | VERB_DEBUG;
    ownership_note(import->world, target->owner, subject->id);
    const DefSource source = {import->set, file, &import->resolver};
    return import_code(import, subject, verb, index) &&
           (def_attribute(file, &verb->attributes, "syntax") == NULL ||
            read_verb_syntax(&source, verb, verb_edit(import->world, subject->id, index)));
}

/* A new verb goes last, unless an old one that stays would then answer in its place. */
static void order_verbs(Object *object, Pairing *pairing, const DefBlock *block)
{
    ARRAY(Tcl_Size) places = {0};
    for (Tcl_Size i = 0; i < block->verbs.count; i++) {
        if (pairing->old[i] == NO_VERB) {
            ARRAY_PUSH(places, find_free(object, pairing, &block->verbs.items[i], would_hide));
        }
    }
    Verb **const verbs = object->verbs.items;
    for (Tcl_Size i = 0; i < places.count; i++) {
        if (places.items[i] == NO_VERB) {
            continue;
        }
        Tcl_Size to = places.items[i];
        for (Tcl_Size j = 0; j < i; j++) {
            to += places.items[j] != NO_VERB && places.items[j] <= places.items[i];
        }
        Verb *const verb = verbs[pairing->old_count + i];
        memmove(verbs + to + 1, verbs + to, (size_t)(pairing->old_count + i - to) * sizeof(Verb *));
        verbs[to] = verb;
    }
    free(places.items);
}

bool import_verbs(Import *import, const Subject *subject)
{
    const DefBlock *const block = subject->block;
    Object *const object = world_edit(import->world, subject->id);
    Pairing pairing = pair_verbs(object, block);
    bool is_ok = true;
    for (Tcl_Size i = 0; is_ok && i < block->verbs.count; i++) {
        const DefVerb *const verb = &block->verbs.items[i];
        const bool is_new = pairing.old[i] == NO_VERB;
        if (is_new) {
            verb_add(import->world, subject->id, value_retain(verb->names), object->owner,
                     VERB_READ | VERB_EXECUTE | VERB_DEBUG);
        }
        is_ok =
            import_verb(import, subject, verb, is_new ? object->verbs.count - 1 : pairing.old[i]);
    }
    if (is_ok) {
        order_verbs(object, &pairing, block);
    }
    free(pairing.is_replaced);
    free(pairing.old);
    return is_ok;
}
