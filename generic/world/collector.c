#include "world/collector.h"

#include "value/text.h"
#include "value/waif.h"
#include "world/anonymous.h"
#include "world/cycles.h"
#include "world/ownership.h"

enum {
    MOST_DROPPED = 16,
    OBJECT_SLOTS = 8, /* about what an object takes by itself */
    /* Slots made before cycles are looked for, besides as many as were found in use last time. */
    LEAST_ALLOWANCE = 2000 * OBJECT_SLOTS
};

Value collector_verb_name(Value member)
{
    return text_from_c(member.type == TYPE_WAIF ? ":recycle" : "recycle");
}

/* Where its verbs are looked for; NULL if that is gone, or the verb has been called. */
static const Object *source_of_verbs(const World *world, Value member)
{
    if (member.type != TYPE_WAIF) {
        return member.type != TYPE_ANON || member.anon->is_finalized
                   ? NULL
                   : anonymous_object(world, member.anon);
    }
    return member.waif->is_finalized ? NULL : world_waif_class(world, member.waif);
}

FoundVerb collector_find_verb(World *world, Value member)
{
    const Object *const source = source_of_verbs(world, member);
    if (source == NULL) {
        return (FoundVerb){NULL, NOTHING};
    }
    const Value name = collector_verb_name(member);
    const FoundVerb found = verb_find(world, source->id, name);
    value_release(name);
    return found;
}

void collector_mark_finalized(Value member)
{
    *(member.type == TYPE_WAIF ? &member.waif->is_finalized : &member.anon->is_finalized) = true;
}

void collector_dispose(World *world, TAKEN Value member)
{
    if (member.type == TYPE_ANON && member.anon->census != NULL) {
        ownership_adjust_quota(world, anonymous_object(world, member.anon)->owner, 1);
        anonymous_destroy(world, member.anon);
    } else if (member.type == TYPE_WAIF && member.waif->census != NULL &&
               member.waif->references == 1) {
        census_remove(&world->census, member);
    }
    value_release(member);
}

/* Freeing one may drop more, so a chain of any length is undone by this loop. */
static void sweep_dropped(World *world)
{
    Census *const census = &world->census;
    while (census->dropped.count > 0) {
        const ValueArray dropped = census->dropped;
        census->dropped = (ValueArray){0};
        for (Tcl_Size i = 0; i < dropped.count; i++) {
            if (collector_find_verb(world, dropped.items[i]).verb != NULL) {
                ARRAY_PUSH(census->pending, dropped.items[i]);
            } else {
                collector_dispose(world, dropped.items[i]);
            }
        }
        free(dropped.items);
    }
}

static ValueArray unreached(const CycleSearch *search)
{
    ValueArray found = {0};
    for (Tcl_Size i = 0; i < search->world->anonymous.count; i++) {
        const Value anon = anonymous_at(search->world, i);
        if (anon.type == TYPE_ANON && !cycles_is_reached(search, anon.anon)) {
            ARRAY_PUSH(found, anon);
        }
    }
    return found;
}

/* What a `recycle` verb could get at stays valid for it, and is collected the next time. */
static void collect_cycles(World *world)
{
    CycleSearch search;
    cycles_begin(&search, world);
    const ValueArray garbage = unreached(&search);
    const int64_t in_use = census_count_anons(&world->census) - garbage.count;
    world->collection.debt = 0;
    world->collection.allowance = search.steps + world->anonymous.count + in_use * OBJECT_SLOTS;
    world->collection.last_serial = world->last_serial;
    ValueArray with_verbs = {0};
    for (Tcl_Size i = 0; i < garbage.count; i++) {
        if (collector_find_verb(world, garbage.items[i]).verb != NULL) {
            cycles_reach(&search, garbage.items[i].anon);
            ARRAY_PUSH(with_verbs, garbage.items[i]);
        }
    }
    const ValueArray doomed = unreached(&search);
    cycles_end(&search);
    for (Tcl_Size i = with_verbs.count - 1; i >= 0; i--) {
        world_queue_finalization(world, with_verbs.items[i]);
    }
    for (Tcl_Size i = 0; i < doomed.count; i++) {
        value_retain(doomed.items[i]);
    }
    for (Tcl_Size i = 0; i < doomed.count; i++) {
        collector_dispose(world, doomed.items[i]);
    }
    free(garbage.items);
    free(with_verbs.items);
    free(doomed.items);
}

static bool is_time_for_cycles(const World *world)
{
    return world->collection.debt > LEAST_ALLOWANCE + world->collection.allowance;
}

void collector_sweep(World *world, bool with_cycles)
{
    sweep_dropped(world);
    if (with_cycles || is_time_for_cycles(world)) {
        collect_cycles(world);
        sweep_dropped(world);
    }
}

void collector_pace(World *world, Tcl_Size slots)
{
    world->collection.debt += OBJECT_SLOTS + slots;
    if (world->census.dropped.count >= MOST_DROPPED || is_time_for_cycles(world)) {
        collector_sweep(world, false);
    }
}

Tcl_Size collector_begin_batch(World *world)
{
    Census *const census = &world->census;
    collector_sweep(world, world->collection.is_requested);
    world->collection.is_requested = false;
    /* The server begins with the last that was let go. A batch that was cut short just goes on. */
    for (Tcl_Size i = 0, j = census->pending.count - 1; census->next_pending == 0 && i < j;
         i++, j--) {
        const Value first = census->pending.items[i];
        census->pending.items[i] = census->pending.items[j];
        census->pending.items[j] = first;
    }
    return census->pending.count - census->next_pending;
}

Value collector_take(World *world)
{
    Census *const census = &world->census;
    const Value member = census->pending.items[census->next_pending++];
    const Tcl_Size left = census->pending.count - census->next_pending;
    if (left < census->next_pending) {
        memmove(census->pending.items, census->pending.items + census->next_pending,
                (size_t)left * sizeof member);
        census->pending.count = left;
        census->next_pending = 0;
    }
    return member;
}
