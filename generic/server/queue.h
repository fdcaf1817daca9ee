/* The tasks that wait: forked, suspended or reading. They come out by time, then by arrival. */
#ifndef MOO_QUEUE_H
#define MOO_QUEUE_H

#include "vm/task.h"

typedef struct Connection Connection;

/* What the server knows of a task that waits. It holds nothing once the task has left the queue. */
struct Waiting {
    double wake;
    int64_t arrival;
    Tcl_Size place;
    Tcl_HashEntry *entry;
    Connection *reading;
    Value saved; /* the record that a forked task was loaded from, or TYPE_NONE */
    /* If an `eval` waits for it: what to tell when it ends, and that function's data. */
    void (*waiter)(Task *task, Flow flow);
    void *wait;
};

typedef struct {
    ARRAY(Task *) heap;
    Tcl_HashTable by_id;
    int64_t arrivals;
} Queue;

void queue_init(Queue *queue);
void queue_free(Queue *queue);

/* `wake` is a time on the world's clock, or infinity. */
void queue_add(Queue *queue, Task *task, double wake);
void queue_remove(Queue *queue, Task *task);

/* NULL if there is none. */
Task *queue_find(Queue *queue, int64_t id);

static inline Task *queue_first(const Queue *queue)
{
    return queue->heap.count == 0 ? NULL : queue->heap.items[0];
}

/* The first time after `time` that one wakes; infinity if none, or if very many wake before it. */
double queue_next_after(const Queue *queue, double time);

/* All of them, in order, in an array that the caller frees. */
Task **queue_in_order(const Queue *queue);

#endif
