#include "world/cycles.h"

#include "value/list.h"
#include "value/map.h"
#include "value/reachable.h"
#include "value/waif.h"
#include "world/anonymous.h"

enum {
    REACHED = -1
};

/*
 * Whether to look into a list, a map, a map's node or a waif. They make no cycles by themselves, so
 * each is entered when its last reference is met. One that is also held from outside is never
 * entered, and so whatever it holds is seen to be held from outside too.
 */
static bool is_entered(CycleSearch *search, const Tcl_Size *references)
{
    if (*references == 1) {
        return true;
    }
    int is_new = 0;
    Tcl_HashEntry *const entry =
        Tcl_CreateHashEntry(&search->shared, (const char *)references, &is_new);
    const intptr_t met = (is_new ? 0 : (intptr_t)Tcl_GetHashValue(entry)) + !search->is_reaching;
    Tcl_SetHashValue(entry, search->is_reaching ? (intptr_t)REACHED : met);
    return met == *references;
}

static void meet_anon(CycleSearch *search, Anon *anon)
{
    if (anon->census != &search->world->census) {
        return;
    }
    if (!search->is_reaching) {
        search->inner[anon->place]++;
    } else if (!cycles_is_reached(search, anon)) {
        search->inner[anon->place] = REACHED;
        ARRAY_PUSH(search->waiting, value_anon(anon));
    }
}

static void meet(CycleSearch *search, Value value)
{
    search->steps += search->is_reaching;
    if (value.type == TYPE_ANON) {
        meet_anon(search, value.anon);
    } else if (reachable_has_parts(value) && is_entered(search, value.references)) {
        ARRAY_PUSH(search->waiting, value);
    }
}

static void meet_nodes(CycleSearch *search, const MapNode *node)
{
    for (; node != NULL && is_entered(search, &node->references); node = node->child[1]) {
        meet(search, node->key);
        meet(search, node->value);
        meet_nodes(search, node->child[0]);
    }
}

static void enter(CycleSearch *search, Value holder)
{
    if (holder.type == TYPE_ANON) {
        const Object *const object = anonymous_object(search->world, holder.anon);
        for (Tcl_Size i = 0; i < object->slots.count; i++) {
            meet(search, object->slots.items[i].value);
        }
    } else if (holder.type == TYPE_MAP) {
        meet_nodes(search, holder.map->root);
    } else {
        for (Tcl_Size i = 0; i < reachable_count_parts(holder); i++) {
            meet(search, reachable_part(holder, i));
        }
    }
}

static void enter_waiting(CycleSearch *search)
{
    while (search->waiting.count > 0) {
        enter(search, search->waiting.items[--search->waiting.count]);
    }
}

void cycles_reach(CycleSearch *search, Anon *anon)
{
    meet(search, value_anon(anon));
    enter_waiting(search);
}

void cycles_begin(CycleSearch *search, const World *world)
{
    const Census *const census = &world->census;
    *search = (CycleSearch){.world = world};
    search->inner = memory_new(((size_t)census->anons.count + 1) * sizeof *search->inner);
    Tcl_InitHashTable(&search->shared, TCL_ONE_WORD_KEYS);
    for (Tcl_Size i = 0; i < census->anons.count; i++) {
        if (census->anons.items[i] != NULL) {
            enter(search, anonymous_at(world, i));
            enter_waiting(search);
        }
    }
    search->is_reaching = true;
    for (Tcl_Size i = 0; i < census->anons.count; i++) {
        Anon *const anon = census->anons.items[i];
        if (anon != NULL && anon->references > search->inner[i]) {
            cycles_reach(search, anon);
        }
    }
}

void cycles_end(CycleSearch *search)
{
    free(search->inner);
    free(search->waiting.items);
    Tcl_DeleteHashTable(&search->shared);
}
