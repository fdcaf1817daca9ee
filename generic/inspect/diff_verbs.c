#include "inspect/diff_verbs.h"

#include "inspect/portrait.h"
#include "value/text.h"

/* The grounds for taking two verbs to be one, from the best. */
typedef enum {
    KINSHIP_EQUAL,
    KINSHIP_NAMES,
    KINSHIP_FIRST_NAME,
    KINSHIP_CODE,
    KINSHIP_COUNT
} Kinship;

typedef struct {
    Tcl_Size partner; /* from 1; 0 if it has none */
    Tcl_Size rank;    /* among those that have one */
    bool is_equal;
    Value code; /* listed when it is first needed */
} Match;

typedef struct {
    const World *world;
    const Object *object;
    Match *matches;
} Side;

static BORROWED Value code_of(Changes *changes, const Side *side, Tcl_Size index)
{
    Value *const code = &side->matches[index].code;
    if (code->type != TYPE_STR) {
        *code = portrait_of_code(&changes->meter, side->world, side->object->verbs.items[index]);
        changes->is_starved = changes->is_starved || value_failed(*code);
    }
    return *code;
}

static bool texts_match(Value left, Value right)
{
    return left.type == TYPE_STR && right.type == TYPE_STR &&
           (left.text == right.text || text_compare(left.text, right.text, true) == 0);
}

static bool first_names_match(const Verb *left, const Verb *right)
{
    const char *const a = text_bytes(left->names.text);
    const char *const b = text_bytes(right->names.text);
    const size_t size = strcspn(a, " ");
    return size == strcspn(b, " ") && strncmp(a, b, size) == 0;
}

static bool are_kin(Changes *changes, Kinship kinship, const Side *old, Tcl_Size from,
                    const Side *new, Tcl_Size to)
{
    const Verb *const a = old->object->verbs.items[from];
    const Verb *const b = new->object->verbs.items[to];
    switch (kinship) {
    case KINSHIP_EQUAL:
        return a == b || (texts_match(a->names, b->names) && a->owner == b->owner &&
                          a->flags == b->flags && a->direct == b->direct &&
                          a->preposition == b->preposition && a->indirect == b->indirect &&
                          (texts_match(a->source, b->source) ||
                           texts_match(code_of(changes, old, from), code_of(changes, new, to))));
    case KINSHIP_NAMES:
        return texts_match(a->names, b->names);
    case KINSHIP_FIRST_NAME:
        return first_names_match(a, b);
    default:
        return texts_match(code_of(changes, old, from), code_of(changes, new, to)) &&
               (from == to || text_size(code_of(changes, old, from).text) > 0);
    }
}

static void pair_off(Changes *changes, Kinship kinship, const Side *old, const Side *new)
{
    const Tcl_Size count = old->object->verbs.count;
    Tcl_Size next = 0; /* after the last that was paired, where the next most likely is */
    for (Tcl_Size to = 0; to < new->object->verbs.count; to++) {
        for (Tcl_Size i = 0; i < count && new->matches[to].partner == 0; i++) {
            const Tcl_Size from = (next + i) % count;
            if (old->matches[from].partner == 0 && are_kin(changes, kinship, old, from, new, to)) {
                old->matches[from].partner = to + 1;
                new->matches[to].partner = from + 1;
                new->matches[to].is_equal = kinship == KINSHIP_EQUAL;
                next = from + 1;
            }
        }
    }
}

static Side side_of(const World *world, const Object *object)
{
    return (Side){world, object, memory_new(((size_t)object->verbs.count + 1) * sizeof(Match))};
}

static void rank_and_forget_code(const Side *side)
{
    Tcl_Size rank = 0;
    for (Tcl_Size i = 0; i < side->object->verbs.count; i++) {
        rank += side->matches[i].partner != 0;
        side->matches[i].rank = rank;
        value_release(side->matches[i].code);
    }
}

void diff_verbs(Changes *changes, const Object *old, const Object *new)
{
    const Side before = side_of(changes->old, old);
    const Side after = side_of(changes->new, new);
    for (int kinship = 0; kinship < KINSHIP_COUNT; kinship++) {
        pair_off(changes, (Kinship)kinship, &before, &after);
    }
    rank_and_forget_code(&before);
    rank_and_forget_code(&after);
    for (Tcl_Size i = 0; i < old->verbs.count; i++) {
        if (before.matches[i].partner == 0) {
            changes_add(changes, "verb", old->id, old->verbs.items[i]->names.text,
                        changes_new_verb(changes, changes->old, old, i), NULL);
        }
    }
    for (Tcl_Size i = 0; i < new->verbs.count; i++) {
        const Match *const match = &after.matches[i];
        const Tcl_Size from = match->partner - 1;
        if (!match->is_equal || match->rank != before.matches[from].rank) {
            changes_add(changes, "verb", new->id, new->verbs.items[i]->names.text,
                        from < 0 ? NULL : changes_new_verb(changes, changes->old, old, from),
                        changes_new_verb(changes, changes->new, new, i));
        }
    }
    free(before.matches);
    free(after.matches);
}
