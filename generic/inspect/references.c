#include "inspect/references.h"

#include "syntax/parse.h"
#include "value/text.h"
#include "world/hierarchy.h"
#include "world/property.h"
#include "world/verb_code.h"
#include "world/verb_names.h"

typedef enum {
    MATCH_NONE,
    MATCH_POSSIBLE,
    MATCH_CERTAIN
} Match;

typedef struct {
    Tcl_Size offset;
    Match match;
} Hit;

typedef struct {
    World *world;
    const Sought *sought;
    Value word;         /* the name, and for a verb its first name without stars */
    const Verb *target; /* what a call of that on the object runs; may be NULL */
    ObjectId root;      /* the property's definer, or else the object */
    const Object *object;
    const Verb *verb;
    Tree tree;
    ARRAY(Hit) hits;
} Search;

static const Verb *called(World *world, ObjectId id, Value name)
{
    return verb_find(world, id, name).verb;
}

/* Whether the name could mean what is sought, on some receiver. */
static bool is_candidate(const Search *search, Value name)
{
    const Verb pattern = {.names = search->sought->name};
    if (search->sought->kind != USE_VERB) {
        return text_compare(name.text, search->word.text, false) == 0;
    }
    return verb_is_named(search->target != NULL ? search->target : &pattern, text_bytes(name.text));
}

/* Whether it does on this valid receiver. */
static bool reaches(const Search *search, ObjectId id, Value name)
{
    if (search->sought->kind == USE_VERB) {
        const Verb *const verb = called(search->world, id, name);
        if (search->root == NOTHING) {
            return is_candidate(search, name) ||
                   (verb != NULL && verb_is_named(verb, text_bytes(search->word.text)));
        }
        if (verb != search->target) {
            return false;
        }
    }
    return is_candidate(search, name) &&
           (search->root == NOTHING || hierarchy_descends(search->world, id, search->root));
}

static bool this_reaches(const Search *search, Value name)
{
    bool does = reaches(search, search->object->id, name);
    if (!does && is_candidate(search, name)) {
        const IdArray heirs = hierarchy_descendants(search->world, search->object->id);
        for (Tcl_Size i = 1; i < heirs.count && !does; i++) {
            does = reaches(search, heirs.items[i], name);
        }
        free(heirs.items);
    }
    return does;
}

/* pass() asks the first parent that has the name by which the verb was called. */
static bool pass_reaches(const Search *search, Value name)
{
    const IdArray *const parents = &search->object->parents;
    for (Tcl_Size i = 0; i < parents->count; i++) {
        if (called(search->world, parents->items[i], name) != NULL || i == parents->count - 1) {
            return reaches(search, parents->items[i], name);
        }
    }
    return false;
}

static Match match_pass(const Search *search)
{
    bool does = verb_is_named(search->verb, text_bytes(search->word.text)) &&
                pass_reaches(search, search->word);
    for (const char *names = text_bytes(search->verb->names.text); *names != '\0' && !does;) {
        const Value name = verb_names_take(&names);
        does = pass_reaches(search, name);
        value_release(name);
    }
    return does ? MATCH_CERTAIN : MATCH_NONE;
}

static Match match_use(const Search *search, const Node *node, const Use *use)
{
    const Sought *const sought = search->sought;
    ObjectId id = NOTHING;
    if (use->kind == USE_FUNCTION && sought->kind == USE_VERB) {
        return text_is_word(text_bytes(use->name.text), text_size(use->name.text), "pass")
                   ? match_pass(search)
                   : MATCH_NONE;
    }
    if (use->kind != sought->kind) {
        return MATCH_NONE;
    }
    if (use->kind == USE_FUNCTION) {
        return is_candidate(search, use->name) ||
                       text_is_word(search->tree.source + node->span.start, node->span.size,
                                    text_bytes(search->word.text))
                   ? MATCH_CERTAIN
                   : MATCH_NONE;
    }
    if (use_known_object(search->world, &search->tree, use->holder, &id)) {
        const bool does = world_is_valid(search->world, id)
                              ? reaches(search, id, use->name)
                              : search->root == NOTHING && is_candidate(search, use->name);
        return does && (!sought->is_dollar || id == SYSTEM_OBJECT) ? MATCH_CERTAIN : MATCH_NONE;
    }
    const bool may = use_is_this(&search->tree, use->holder)
                         ? (!sought->is_dollar || search->object->id == SYSTEM_OBJECT) &&
                               this_reaches(search, use->name)
                         : !sought->is_dollar && is_candidate(search, use->name);
    return may ? MATCH_POSSIBLE : MATCH_NONE;
}

static void search_nodes(Search *search, const Node *node)
{
    for (; node != NULL; node = node->next) {
        Use use;
        if (use_at(&search->tree, node, &use)) {
            const Hit hit = {use.span.start, match_use(search, node, &use)};
            if (hit.match != MATCH_NONE) {
                ARRAY_PUSH(search->hits, hit);
            }
            value_release(use.name);
        }
        search_nodes(search, node->left);
        search_nodes(search, node->right);
        search_nodes(search, node->third);
    }
}

static void search_block(Search *search, const Statement *statement)
{
    for (; statement != NULL; statement = statement->next) {
        search_nodes(search, statement->value);
        search_nodes(search, statement->limit);
        search_block(search, statement->body);
        for (const Clause *clause = statement->clauses; clause != NULL; clause = clause->next) {
            search_nodes(search, clause->test);
            search_block(search, clause->body);
        }
    }
}

/* Frees the tree. */
static bool search_tree(Meter *meter, Search *search)
{
    const bool is_starved = search->tree.is_starved;
    search->hits.count = 0;
    search_block(search, search->tree.errors.count == 0 ? search->tree.statements : NULL);
    tree_free(&search->tree);
    if (is_starved) {
        meter_out_of_memory(meter);
    }
    return !is_starved;
}

static int compare_hits(const void *left, const void *right)
{
    return (int)(((const Hit *)left)->offset - ((const Hit *)right)->offset);
}

static void add_mentions(Search *search, const char *text, Mentions *mentions)
{
    Position at = {1, 1};
    Tcl_Size offset = 0;
    qsort(search->hits.items, (size_t)search->hits.count, sizeof(Hit), compare_hits);
    for (Tcl_Size i = 0; i < search->hits.count; i++) {
        const Hit hit = search->hits.items[i];
        const Position step = excerpt_position(text + offset, hit.offset - offset);
        at = (Position){at.line + step.line - 1, step.column + (step.line > 1 ? 0 : at.column - 1)};
        offset = hit.offset;
        const Mention mention = {search->object->id, search->verb, at, hit.match == MATCH_CERTAIN};
        ARRAY_PUSH(*mentions, mention);
    }
}

/* Only a verb with a hit is listed, and searched again for the places in that listing. */
static bool search_verb(Meter *meter, Search *search, const Names *host, Mentions *mentions)
{
    verb_parse(search->world, search->verb, &search->tree);
    if (!search_tree(meter, search)) {
        return false;
    }
    if (search->hits.count == 0) {
        return true;
    }
    const Value text = verb_code_listing(meter, search->world, search->verb, host, false, true);
    if (value_failed(text)) {
        return false;
    }
    const ParseOptions options = {
        .functions = search->world->functions, .allows_any_function = true, .is_stored = true};
    parse_program(&search->tree, text_bytes(text.text), &options);
    const bool succeeded = search_tree(meter, search);
    add_mentions(search, text_bytes(text.text), mentions);
    value_release(text);
    return succeeded;
}

static void aim(Search *search)
{
    const Sought *const sought = search->sought;
    World *const world = search->world;
    const char *names = text_bytes(sought->name.text);
    search->word = sought->kind == USE_VERB ? verb_names_take(&names) : value_retain(sought->name);
    search->root = sought->object;
    if (sought->object == NOTHING) {
        return;
    }
    const IdArray ancestors = hierarchy_ancestors(world, sought->object);
    search->target = sought->kind == USE_VERB ? called(world, sought->object, search->word) : NULL;
    for (Tcl_Size i = 0; i < ancestors.count; i++) {
        const Object *const object = world_object(world, ancestors.items[i]);
        bool defines = sought->kind == USE_PROPERTY &&
                       property_is_own(object, property_find(world, object->id, search->word.text));
        for (Tcl_Size j = 0; j < object->verbs.count; j++) {
            defines = defines || object->verbs.items[j] == search->target;
        }
        search->root = defines ? object->id : search->root;
    }
    free(ancestors.items);
}

bool references_find(Meter *meter, World *world, const Names *host_functions, const Sought *sought,
                     Mentions *mentions)
{
    Search search = {.world = world, .sought = sought};
    bool succeeded = true;
    aim(&search);
    for (ObjectId id = 0; id < world->objects.count && succeeded; id++) {
        search.object = world_object(world, id);
        for (Tcl_Size i = 0; search.object != NULL && i < search.object->verbs.count && succeeded;
             i++) {
            search.verb = search.object->verbs.items[i];
            succeeded = search_verb(meter, &search, host_functions, mentions);
        }
    }
    value_release(search.word);
    free(search.hits.items);
    return succeeded;
}
