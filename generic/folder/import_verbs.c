/* Imports verbs: which of an object's each one replaces, and its header and code. */
#include "folder/import_parts.h"
#include "value/text.h"
#include "world/ownership.h"
#include "world/verb_code.h"
#include "world/verb_names.h"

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
    const char *at = text_bytes(names.text);
    Tcl_Size count = 0;
    for (at += strspn(at, " "); *at != '\0';) {
        const Value name = verb_names_take(&at);
        const char *const word = text_bytes(name.text);
        count += *word == '\0' ? !answers : verb_is_named(&probe, word) == answers;
        value_release(name);
    }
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

static bool import_verb(Import *import, const Subject *subject, const DefVerb *verb, Tcl_Size index)
{
    World *const world = import->world;
    const DefSource source = import_source(import, subject);
    verb_code_install(world, subject->id, index, VALUE_NONE);
    Verb *const target = world_any_object(world, subject->id)->verbs.items[index];
    const unsigned flags = target->flags;
    value_store(&target->names, value_retain(verb->names));
    if (!read_verb(&source, verb, world, target)) {
        return false;
    }
    if (def_attribute(subject->file, &verb->attributes, "flags") == NULL) {
        target->flags = flags;
    }
    ownership_note(world, target->owner, subject->id);
    return true;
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
