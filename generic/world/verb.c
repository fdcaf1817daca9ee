#include "world/verb.h"

#include "compile/compile.h"
#include "syntax/parse.h"
#include "value/text.h"
#include "world/hierarchy.h"
#include "world/ownership.h"

enum {
    CACHE_SIZE = 1024
};

typedef struct {
    ObjectId id;
    Value name;
    uint32_t hash;
    FoundVerb found;
    int64_t age;
} CachedLookup;

/* Entries of another age than the cache's are stale. */
struct VerbCache {
    Value epoch;
    int64_t age;
    int64_t hits, negative_hits, misses;
    CachedLookup lookups[CACHE_SIZE];
};

void verb_free(Verb *verb)
{
    if (verb->program != NULL) {
        program_release(verb->program);
    }
    value_release(verb->names);
    value_release(verb->source);
    if (verb->original != NULL) {
        Tcl_DecrRefCount(verb->original);
    }
    if (verb->file != NULL) {
        Tcl_DecrRefCount(verb->file);
    }
    free(verb);
}

BORROWED Verb *verb_add(World *world, ObjectId id, TAKEN Value names, ObjectId owner,
                        unsigned flags)
{
    Object *const object = world_edit(world, id);
    Verb *const verb = memory_new(sizeof *verb);
    *verb = (Verb){.references = 1,
                   .flags = flags,
                   .preposition = PREPOSITION_NONE,
                   .owner = owner,
                   .names = names,
                   .source = VALUE_NONE};
    ARRAY_PUSH(object->verbs, verb);
    ownership_note(world, owner, id);
    world_forget_verbs(world);
    return verb;
}

void verb_delete(World *world, ObjectId id, Tcl_Size index)
{
    Object *const object = world_edit(world, id);
    verb_release(object->verbs.items[index]);
    ARRAY_REMOVE(object->verbs, index);
    world_forget_verbs(world);
}

BORROWED Verb *verb_edit(World *world, ObjectId id, Tcl_Size index)
{
    Verb **const link = &world_edit(world, id)->verbs.items[index];
    Verb *const verb = memory_new(sizeof *verb);
    *verb = **link;
    verb->references = 1;
    verb->program = NULL;
    value_retain(verb->names);
    value_retain(verb->source);
    if (verb->original != NULL) {
        Tcl_IncrRefCount(verb->original);
    }
    if (verb->file != NULL) {
        Tcl_IncrRefCount(verb->file);
    }
    verb_release(*link);
    *link = verb;
    world_forget_verbs(world);
    return verb;
}

/* Matches one name, and leaves `*name` somewhere in it or at its end. */
static bool name_matches(const char **name, const char *word)
{
    bool may_stop = false;
    for (;; ++*name, word++) {
        const bool is_starred = **name == '*';
        while (**name == '*') {
            ++*name;
        }
        may_stop = may_stop || is_starred;
        if (**name == '\0' || **name == ' ') {
            return is_starred || *word == '\0';
        }
        if (text_fold((unsigned char)**name) != text_fold((unsigned char)*word)) {
            return may_stop && *word == '\0';
        }
    }
}

bool verb_is_named(const Verb *verb, const char *word)
{
    for (const char *name = text_bytes(verb->names.text); *name != '\0';) {
        if (name_matches(&name, word)) {
            return true;
        }
        while (*name != '\0' && *name != ' ') {
            name++;
        }
        while (*name == ' ') {
            name++;
        }
    }
    return false;
}

static Tcl_Size index_with_flags(const Object *object, const char *word, unsigned flags)
{
    for (Tcl_Size i = 0; i < object->verbs.count; i++) {
        if ((object->verbs.items[i]->flags & flags) == flags &&
            verb_is_named(object->verbs.items[i], word)) {
            return i;
        }
    }
    return -1;
}

Tcl_Size verb_index(const Object *object, const char *word)
{
    return index_with_flags(object, word, 0);
}

static FoundVerb search(World *world, ObjectId id, const char *word)
{
    const IdArray ancestors = hierarchy_ancestors(world, id);
    FoundVerb found = {NULL, NOTHING};
    for (Tcl_Size i = 0; i < ancestors.count && found.verb == NULL; i++) {
        const Object *const object = world_any_object(world, ancestors.items[i]);
        const Tcl_Size index = index_with_flags(object, word, VERB_EXECUTE);
        found = index < 0 ? found : (FoundVerb){object->verbs.items[index], object->id};
        world->work += object->verbs.count;
    }
    free(ancestors.items);
    return found;
}

static NEVER_INLINE FoundVerb search_and_cache(World *world, CachedLookup pair[2], ObjectId id,
                                               Value name, uint32_t hash)
{
    const FoundVerb found = search(world, id, text_bytes(name.text));
    world->verb_cache->misses++;
    if (name.text->length <= LONGEST_CACHED_NAME) {
        text_characters(name.text); /* so that it is known to be ASCII, and compares quickly */
        value_release(pair[1].name);
        pair[1] = pair[0];
        pair[0] = (CachedLookup){id, value_retain(name), hash, found, world->verb_cache->age};
    }
    return found;
}

static ALWAYS_INLINE VerbCache *current_cache(World *world)
{
    if (world->verb_cache == NULL) {
        world->verb_cache = memory_new(sizeof(VerbCache));
    }
    VerbCache *const cache = world->verb_cache;
    if (!value_is_same(cache->epoch, world->epoch)) {
        value_store(&cache->epoch, value_retain(world->epoch));
        cache->age++;
    }
    return cache;
}

static NEVER_INLINE FoundVerb find_through_parents(World *world, const Object *object, Value name)
{
    FoundVerb found = {NULL, NOTHING};
    for (Tcl_Size i = 0; i < object->parents.count && found.verb == NULL; i++) {
        found = verb_find(world, object->parents.items[i], name);
    }
    return found;
}

FoundVerb verb_find_in_class(World *world, ObjectId class_, Value name)
{
    const uint32_t hash = text_hash(name.text);
    VerbCache *const cache = current_cache(world);
    /* Entries come in pairs, the newer first, so that two lookups cannot oust each other. */
    CachedLookup *const pair =
        &cache->lookups[(hash + (uint32_t)class_ * 2654435761U) % (CACHE_SIZE / 2) * 2];
    for (int i = 0; i < 2; i++) {
        if (pair[i].age == cache->age && pair[i].id == class_ && pair[i].hash == hash &&
            text_is_alike(pair[i].name.text, name.text)) {
            ++*(pair[i].found.verb != NULL ? &cache->hits : &cache->negative_hits);
            return pair[i].found;
        }
    }
    return search_and_cache(world, pair, class_, name, hash);
}

FoundVerb verb_find(World *world, ObjectId id, Value name)
{
    const Object *const class_ = verb_class_of(world, *world_entry(world, id));
    return LIKELY(object_heads_lookups(class_)) ? verb_find_in_class(world, class_->id, name)
                                                : find_through_parents(world, class_, name);
}

VerbCacheFigures verb_cache_figures(World *world)
{
    const VerbCache *const cache = current_cache(world);
    VerbCacheFigures figures = {.hits = cache->hits,
                                .negative_hits = cache->negative_hits,
                                .misses = cache->misses,
                                .clearings = cache->age - 1};
    for (int i = 0; i < CACHE_SIZE; i += 2) {
        figures.buckets[(cache->lookups[i].age == cache->age) +
                        (cache->lookups[i + 1].age == cache->age)]++;
    }
    return figures;
}

void verb_cache_free(VerbCache *cache)
{
    if (cache == NULL) {
        return;
    }
    for (int i = 0; i < CACHE_SIZE; i++) {
        value_release(cache->lookups[i].name);
    }
    value_release(cache->epoch);
    free(cache);
}

static BORROWED Value source_of(const World *world, const Verb *verb)
{
    return verb->source.type == TYPE_STR ? verb->source : world->commons->empty_string;
}

void verb_parse(const World *world, const Verb *verb, Tree *tree)
{
    const ParseOptions options = {.functions = world->functions,
                                  .allows_any_function = true,
                                  .predates_maps = verb->predates_maps,
                                  .predates_floats = verb->predates_floats,
                                  .is_stored = true};
    parse_program(tree, text_bytes(source_of(world, verb).text), &options);
}

BORROWED Program *verb_program(const World *world, Verb *verb)
{
    if (verb->program == NULL) {
        Tree tree;
        verb_parse(world, verb, &tree);
        if (tree.errors.count == 0) {
            verb->program =
                compile_tree(&tree, source_of(world, verb), (verb->flags & VERB_DEBUG) != 0);
        }
        tree_free(&tree);
    }
    return verb->program;
}
