#include "inspect/nearest.h"

#include "value/text.h"
#include "world/hierarchy.h"
#include "world/property.h"
#include "world/verb.h"
#include "world/verb_names.h"

enum {
    LONGEST = 64,
    MOST_EDITS = 3
};

typedef struct {
    const char *word;
    int size;
    int edits; /* a better name takes fewer */
    Value best;
} Search;

static int least(int left, int right)
{
    return left < right ? left : right;
}

static bool is_same(char left, char right)
{
    return text_fold((unsigned char)left) == text_fold((unsigned char)right);
}

/* An edit adds, drops or changes a letter, or swaps two neighbours. */
static int count_edits(const char *from, int from_size, const char *to, int to_size)
{
    int rows[3][LONGEST + 1] = {{0}};
    for (int i = 0; i <= from_size; i++) {
        int *const row = rows[i % 3];
        const int *const above = rows[(i + 2) % 3];
        for (int j = 0; j <= to_size; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            row[j] = least(least(above[j], row[j - 1]) + 1,
                           above[j - 1] + !is_same(from[i - 1], to[j - 1]));
            if (i > 1 && j > 1 && is_same(from[i - 1], to[j - 2]) &&
                is_same(from[i - 2], to[j - 1])) {
                row[j] = least(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
        }
    }
    return rows[from_size % 3][to_size];
}

static Search begin(Tcl_Obj *name)
{
    const int size = (int)text_size(name);
    return (Search){text_bytes(name), size, size > LONGEST ? 0 : least(size / 3, MOST_EDITS) + 1,
                    VALUE_NONE};
}

static void offer(Search *search, const char *name, size_t size)
{
    if (size > LONGEST || abs((int)size - search->size) >= search->edits) {
        return;
    }
    const int edits = count_edits(search->word, search->size, name, (int)size);
    if (edits < search->edits) {
        search->edits = edits;
        value_store(&search->best, text_from_bytes(name, (Tcl_Size)size));
    }
}

static void offer_verb(Search *search, const Verb *verb)
{
    for (const char *names = text_bytes(verb->names.text); *names != '\0';) {
        const Value name = verb_names_take(&names);
        offer(search, text_bytes(name.text), (size_t)text_size(name.text));
        value_release(name);
    }
}

Value nearest_member(World *world, ObjectId id, UseKind kind, Tcl_Obj *name)
{
    Search search = begin(name);
    const IdArray ancestors = hierarchy_ancestors(world, id);
    for (Tcl_Size i = 0; i < ancestors.count; i++) {
        const Object *const object = world_object(world, ancestors.items[i]);
        for (Tcl_Size j = 0; kind == USE_VERB && j < object->verbs.count; j++) {
            if ((object->verbs.items[j]->flags & VERB_EXECUTE) != 0) {
                offer_verb(&search, object->verbs.items[j]);
            }
        }
        for (Tcl_Size j = 0; kind == USE_PROPERTY && j < object->definitions.count; j++) {
            const char *const defined = text_bytes(object->definitions.items[j].name.text);
            offer(&search, defined, strlen(defined));
        }
    }
    for (int i = 0; kind == USE_PROPERTY && i < ATTRIBUTE_COUNT; i++) {
        offer(&search, attribute_name((Attribute)i), strlen(attribute_name((Attribute)i)));
    }
    free(ancestors.items);
    return search.best;
}

static void offer_names(Search *search, const Names *names)
{
    for (Tcl_Size i = 0; names != NULL && i < names->entries.count; i++) {
        offer(search, names->entries.items[i].spelling, (size_t)names->entries.items[i].size);
    }
}

Value nearest_function(const FunctionTable *functions, const Names *host, Tcl_Obj *name)
{
    Search search = begin(name);
    offer_names(&search, &functions->names);
    offer_names(&search, host);
    return search.best;
}

void nearest_suggest(Tcl_Obj *message, const char *prefix, TAKEN Value nearest)
{
    if (nearest.type == TYPE_STR) {
        Tcl_AppendStringsToObj(message, "; did you mean \"", prefix, text_bytes(nearest.text),
                               "\"?", (char *)NULL);
    }
    value_release(nearest);
}
