#include "server/loaded_tasks.h"

static const List *tasks_of(const World *world, int part)
{
    return world->archive.type == TYPE_LIST ? archive_get(world->archive, (ArchivePart)part).list
                                            : world->commons->empty_list.list;
}

Tcl_Size loaded_tasks_count(const World *world)
{
    Tcl_Size count = 0;
    for (int part = ARCHIVE_FORKED; part <= ARCHIVE_INTERRUPTED; part++) {
        count += tasks_of(world, part)->length;
    }
    return count;
}

BORROWED Value loaded_task_frame(const LoadedTask *task)
{
    if (task->part == ARCHIVE_FORKED) {
        return task->record;
    }
    const List *const frames = task->record.list->items[KEPT_FRAMES].list;
    return frames->items[frames->length - 1];
}

static int64_t start_of(const LoadedTask *task)
{
    return loaded_task_frame(task).list->items[FORK_START].integer;
}

static int compare_tasks(const void *left_item, const void *right_item)
{
    const LoadedTask *const left = left_item;
    const LoadedTask *const right = right_item;
    if (start_of(left) != start_of(right)) {
        return start_of(left) < start_of(right) ? -1 : 1;
    }
    return left->part != right->part ? (int)left->part - (int)right->part
                                     : (left->index > right->index) - (left->index < right->index);
}

Value loaded_tasks_frames(const World *world)
{
    ARRAY(LoadedTask) all = {0};
    for (int part = ARCHIVE_FORKED; part <= ARCHIVE_INTERRUPTED; part++) {
        const List *const tasks = tasks_of(world, part);
        for (Tcl_Size i = 0; i < tasks->length; i++) {
            ARRAY_PUSH(all, ((LoadedTask){(ArchivePart)part, i, tasks->items[i]}));
        }
    }
    if (all.count > 1) {
        qsort(all.items, (size_t)all.count, sizeof *all.items, compare_tasks);
    }
    const Value frames = list_reserved(all.count);
    for (Tcl_Size i = 0; i < all.count; i++) {
        list_push(frames.list, value_retain(loaded_task_frame(&all.items[i])));
    }
    free(all.items);
    return frames;
}

bool loaded_tasks_find(const World *world, int64_t id, LoadedTask *task)
{
    for (int part = ARCHIVE_FORKED; part <= ARCHIVE_INTERRUPTED; part++) {
        const List *const tasks = tasks_of(world, part);
        for (Tcl_Size i = 0; i < tasks->length; i++) {
            *task = (LoadedTask){(ArchivePart)part, i, tasks->items[i]};
            if (loaded_task_frame(task).list->items[FORK_ID].integer == id) {
                return true;
            }
        }
    }
    return false;
}

void loaded_task_kill(World *world, const LoadedTask *task)
{
    const List *const tasks = tasks_of(world, (int)task->part);
    const Value rest = list_reserved(tasks->length - 1);
    for (Tcl_Size i = 0; i < tasks->length; i++) {
        if (i != task->index) {
            list_push(rest.list, value_retain(tasks->items[i]));
        }
    }
    archive_set(world, task->part, rest);
}
