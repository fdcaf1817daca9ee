/* Asking for a collection of cycles, and counting waifs and anonymous objects. */
#include "builtin/access.h"
#include "builtin/families.h"
#include "value/list.h"
#include "value/map.h"
#include "value/waif.h"
#include "vm/waif_access.h"
#include "world/anonymous.h"

static Value builtin_run_gc(const Call *call)
{
    if (!access_needs_wizard(call)) {
        return VALUE_FAILED;
    }
    access_world(call)->collection.is_requested = true;
    return value_int(0);
}

/* How many of a type have been let go, and not yet been freed. */
static int64_t count_let_go(const Call *call, Type type)
{
    const Census *const census = &access_world(call)->census;
    int64_t count = 0;
    for (Tcl_Size i = 0; i < census->dropped.count; i++) {
        count += census->dropped.items[i].type == type;
    }
    for (Tcl_Size i = census->next_pending; i < census->pending.count; i++) {
        count += census->pending.items[i].type == type;
    }
    call->meter->credit -= census->dropped.count + census->pending.count;
    return count;
}

/* How many anonymous objects no collection has looked at, apart from those that were let go. */
static int64_t count_unexamined(const Call *call)
{
    const World *const world = access_world(call);
    const Census *const census = &world->census;
    const int64_t last = world->collection.last_serial;
    int64_t count = 0;
    for (Tcl_Size i = 0; i < census->anons.count; i++) {
        count += census->anons.items[i] != NULL && census->anons.items[i]->serial > last;
    }
    const Value let_go = world_pending_finalization(world);
    for (Tcl_Size i = 0; i < let_go.list->length; i++) {
        const Value member = let_go.list->items[i];
        count -=
            member.type == TYPE_ANON && member.anon->census != NULL && member.anon->serial > last;
    }
    value_release(let_go);
    call->meter->credit -= census->anons.count;
    return count;
}

/* The server's other colours are for stages that no task can see here. */
static Value builtin_gc_stats(const Call *call)
{
    const Value none = value_int(0);
    return !access_needs_wizard(call)
               ? VALUE_FAILED
               : MAP_OF(call->meter, {"black", value_int(count_let_go(call, TYPE_ANON))},
                        {"purple", value_int(count_unexamined(call))}, {"gray", none},
                        {"green", none}, {"pink", none}, {"white", none}, {"yellow", none});
}

static Value builtin_waif_stats(const Call *call)
{
    const World *const world = access_world(call);
    /* Spending from the meter may free waifs, so their classes are listed first. */
    IdArray classes = {0};
    for (Tcl_Size i = 0; i < world->census.waifs.count; i++) {
        ARRAY_PUSH(classes, waif_access_class(world, world->census.waifs.items[i]));
    }
    Value stats = MAP_OF(call->meter, {"total", value_int(classes.count)},
                         {"pending_recycle", value_int(count_let_go(call, TYPE_WAIF))});
    bool going = !value_failed(stats);
    for (Tcl_Size i = 0; i < classes.count && going; i++) {
        const Value class_ = value_obj(classes.items[i]);
        const MapNode *const entry = map_find(stats.map, class_);
        going = map_put(call->meter, &stats, class_,
                        value_int(entry == NULL ? 1 : entry->value.integer + 1)) &&
                meter_spend(call->meter, 1);
    }
    free(classes.items);
    return value_if(going, stats);
}

static const Builtin rows[] = {
    {{"gc_stats", 0, 0, ""},
     builtin_gc_stats,
     BUILTIN_PLAIN,
     "() Counts anonymous objects: `black` ones have been let go, and `purple` ones were made "
     "since cycles were last collected. For wizards."},
    {{"run_gc", 0, 0, ""},
     builtin_run_gc,
     BUILTIN_PLAIN,
     "() Has cycles of anonymous objects collected when the task ends or suspends. For wizards."},
    {{"waif_stats", 0, 0, ""},
     builtin_waif_stats,
     BUILTIN_PLAIN,
     "() The number of waifs of each class, their `total`, and how many are `pending_recycle`."},
};

FAMILY(garbage, "Garbage collection");
