#include "database/repair.h"

typedef struct {
    DbJob *job;
    const World *world;
    const ObjectRecord *record;
} Repairer;

/* `role` goes on from "has #7". */
static bool is_dropped(const Repairer *repairer, ObjectId target, const char *role)
{
    if (world_is_valid(repairer->world, target)) {
        return false;
    }
    job_warn(repairer->job,
             "line %" PRId64 ": #%" PRId64 " has #%" PRId64
             " %s, which does not exist; the link is dropped",
             repairer->record->line, repairer->record->number, target, role);
    return true;
}

static void repair_link(const Repairer *repairer, ObjectId *link, const char *role)
{
    if (*link != NOTHING && is_dropped(repairer, *link, role)) {
        *link = NOTHING;
    }
}

/* Gives whether any was dropped. */
static bool repair_list(const Repairer *repairer, IdArray *ids, const char *role)
{
    const Tcl_Size count = ids->count;
    ids->count = 0;
    for (Tcl_Size i = 0; i < count; i++) {
        if (!is_dropped(repairer, ids->items[i], role)) {
            ids->items[ids->count++] = ids->items[i];
        }
    }
    return ids->count < count;
}

void repair_links(DbJob *job, const World *world, Object *object, ObjectRecord *record)
{
    const Repairer repairer = {job, world, record};
    record->has_lost_ancestor = repair_list(&repairer, &object->parents, "as a parent");
    repair_list(&repairer, &object->children, "among its children");
    repair_link(&repairer, &record->children.first, "as its first child");
    repair_link(&repairer, &record->children.next, "as its next sibling");
    repair_link(&repairer, &object->location, "as its location");
    repair_list(&repairer, &object->contents, "among its contents");
    repair_link(&repairer, &record->contents.first, "as the first of its contents");
    repair_link(&repairer, &record->contents.next, "as the next object in its location");
}
