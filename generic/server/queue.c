#include "server/queue.h"

#include <math.h>

enum {
    MOST_SEARCHED = 2000
};

void queue_init(Queue *queue)
{
    Tcl_InitHashTable(&queue->by_id, (int)(sizeof(int64_t) / sizeof(int)));
}

void queue_free(Queue *queue)
{
    Tcl_DeleteHashTable(&queue->by_id);
    free(queue->heap.items);
}

static bool precedes(const Task *one, const Task *other)
{
    return one->waiting->wake != other->waiting->wake
               ? one->waiting->wake < other->waiting->wake
               : one->waiting->arrival < other->waiting->arrival;
}

static void place(Queue *queue, Task *task, Tcl_Size index)
{
    queue->heap.items[index] = task;
    task->waiting->place = index;
}

/* Fills the hole at `index` with a task, moving it up or down to where it belongs. */
static void settle(Queue *queue, Task *task, Tcl_Size index)
{
    Task **const heap = queue->heap.items;
    for (; index > 0 && precedes(task, heap[(index - 1) / 2]); index = (index - 1) / 2) {
        place(queue, heap[(index - 1) / 2], index);
    }
    for (Tcl_Size child = 2 * index + 1; child < queue->heap.count; child = 2 * index + 1) {
        child += child + 1 < queue->heap.count && precedes(heap[child + 1], heap[child]);
        if (!precedes(heap[child], task)) {
            break;
        }
        place(queue, heap[child], index);
        index = child;
    }
    place(queue, task, index);
}

void queue_add(Queue *queue, Task *task, double wake)
{
    int is_new = 0;
    task->waiting->wake = wake;
    task->waiting->arrival = ++queue->arrivals;
    task->waiting->entry = Tcl_CreateHashEntry(&queue->by_id, (const char *)&task->id, &is_new);
    assert(is_new);
    Tcl_SetHashValue(task->waiting->entry, task);
    ARRAY_PUSH(queue->heap, task);
    settle(queue, task, queue->heap.count - 1);
}

void queue_remove(Queue *queue, Task *task)
{
    Task *const last = queue->heap.items[--queue->heap.count];
    if (last != task) {
        settle(queue, last, task->waiting->place);
    }
    Tcl_DeleteHashEntry(task->waiting->entry);
    task->waiting->entry = NULL;
}

Task *queue_find(Queue *queue, int64_t id)
{
    Tcl_HashEntry *const entry = Tcl_FindHashEntry(&queue->by_id, (const char *)&id);
    return entry == NULL ? NULL : Tcl_GetHashValue(entry);
}

static double search(const Queue *queue, Tcl_Size index, double time, int *steps)
{
    if (index >= queue->heap.count || ++*steps > MOST_SEARCHED) {
        return HUGE_VAL;
    }
    const double wake = queue->heap.items[index]->waiting->wake;
    return wake > time ? wake
                       : fmin(search(queue, 2 * index + 1, time, steps),
                              search(queue, 2 * index + 2, time, steps));
}

double queue_next_after(const Queue *queue, double time)
{
    int steps = 0;
    const double next = search(queue, 0, time, &steps);
    return steps > MOST_SEARCHED ? HUGE_VAL : next;
}

static int compare_tasks(const void *one, const void *other)
{
    const Task *const a = *(Task *const *)one;
    const Task *const b = *(Task *const *)other;
    return precedes(b, a) - precedes(a, b);
}

Task **queue_in_order(const Queue *queue)
{
    const size_t count = (size_t)queue->heap.count;
    Task **const tasks = memory_new(count * sizeof *tasks);
    if (count > 0) {
        qsort(memcpy(tasks, queue->heap.items, count * sizeof *tasks), count, sizeof *tasks,
              compare_tasks);
    }
    return tasks;
}
