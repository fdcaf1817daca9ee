#include "world/hierarchy.h"

/* A table by object that costs nothing until it is used. */
typedef struct {
    Tcl_HashTable table;
    bool is_ready;
} Counts;

/* Adds to an object's count, and gives the sum. */
static intptr_t count_in(Counts *counts, const Object *object, int change)
{
    if (!counts->is_ready) {
        Tcl_InitHashTable(&counts->table, TCL_ONE_WORD_KEYS);
        counts->is_ready = true;
    }
    int is_new = 0;
    Tcl_HashEntry *const entry = Tcl_CreateHashEntry(&counts->table, (const char *)object, &is_new);
    const intptr_t count = (is_new ? 0 : (intptr_t)Tcl_GetHashValue(entry)) + change;
    Tcl_SetHashValue(entry, count);
    return count;
}

static void free_counts(Counts *counts)
{
    if (counts->is_ready) {
        Tcl_DeleteHashTable(&counts->table);
    }
}

static void push_reversed(IdArray *stack, const IdArray *ids)
{
    for (Tcl_Size i = ids->count - 1; i >= 0; i--) {
        if (ids->items[i] != NOTHING) {
            ARRAY_PUSH(*stack, ids->items[i]);
        }
    }
}

static IdArray depth_first(World *world, ObjectId id, bool upward)
{
    IdArray found = {0};
    IdArray stack = {0};
    Counts visits = {.is_ready = false};
    bool has_forked = false;
    ARRAY_PUSH(stack, id);
    while (stack.count > 0) {
        const Object *const object = world_any_object(world, stack.items[--stack.count]);
        /* Only several parents make a second way to an object. */
        has_forked = object->parents.count > 1 || (upward && has_forked);
        if (!has_forked || count_in(&visits, object, 1) == 1) {
            ARRAY_PUSH(found, object->id);
            push_reversed(&stack, upward ? &object->parents : &object->children);
        }
        world->work++;
    }
    free(stack.items);
    free_counts(&visits);
    return found;
}

IdArray hierarchy_ancestors(World *world, ObjectId id)
{
    return depth_first(world, id, true);
}

IdArray hierarchy_descendants(World *world, ObjectId id)
{
    return depth_first(world, id, false);
}

static void add_anonymous_children(World *world, IdArray *family)
{
    Counts visits = {.is_ready = false};
    const Tcl_Size count = family->count;
    for (Tcl_Size i = 0; i < count; i++) {
        const IdArray *const children =
            &world_any_object(world, family->items[i])->anonymous_children;
        for (Tcl_Size j = 0; j < children->count; j++) {
            const Object *const child = world_any_object(world, children->items[j]);
            if (child != NULL && (child->parents.count == 1 || count_in(&visits, child, 1) == 1)) {
                ARRAY_PUSH(*family, child->id);
            }
        }
        world->work += children->count;
    }
    free_counts(&visits);
}

IdArray hierarchy_top_down(World *world, ObjectId id)
{
    IdArray order = hierarchy_descendants(world, id);
    const Tcl_Size total = order.count;
    /* For an object with several parents: how many of them are descendants, and not yet placed. */
    Counts inside = {.is_ready = false};
    for (Tcl_Size i = 0; i < total; i++) {
        const Object *const object = world_any_object(world, order.items[i]);
        for (Tcl_Size j = 0; j < object->children.count; j++) {
            const Object *const child = world_object(world, object->children.items[j]);
            if (child != NULL && child->parents.count > 1) {
                count_in(&inside, child, 1);
            }
        }
    }
    order.count = 1;
    for (Tcl_Size i = 0; i < order.count; i++) {
        const Object *const object = world_any_object(world, order.items[i]);
        for (Tcl_Size j = 0; j < object->children.count; j++) {
            const Object *const child = world_object(world, object->children.items[j]);
            if (child != NULL && (child->parents.count == 1 || count_in(&inside, child, -1) == 0)) {
                order.items[order.count++] = child->id;
            }
        }
    }
    free_counts(&inside);
    add_anonymous_children(world, &order);
    return order;
}

bool hierarchy_descends(World *world, ObjectId id, ObjectId ancestor)
{
    const Object *object = world_any_object(world, id);
    while (object != NULL && object->id != ancestor && object->parents.count == 1) {
        object = world_object(world, object->parents.items[0]);
        world->work++;
    }
    if (object == NULL || object->id == ancestor || object->parents.count == 0) {
        return object != NULL && object->id == ancestor;
    }
    const IdArray ancestors = hierarchy_ancestors(world, object->id);
    const bool found = ids_find(&ancestors, ancestor) >= 0;
    free(ancestors.items);
    return found;
}
