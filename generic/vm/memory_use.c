#include "vm/memory_use.h"

#include "value/list.h"
#include "value/map.h"
#include "value/reachable.h"
#include "value/waif.h"
#include "world/verb.h"

enum {
    LEAST_WORK = 64,
    /* A nearly full world may run over by this fraction, or it would be measured without end. */
    SLACK = 16
};

static int64_t structure_bytes(const Object *object)
{
    const size_t relations = (size_t)object->parents.count + (size_t)object->children.count +
                             (size_t)object->contents.count;
    return (int64_t)(sizeof *object + relations * sizeof(ObjectId) +
                     (size_t)object->verbs.count * sizeof(Verb) +
                     (size_t)object->definitions.count * sizeof(PropertyDefinition) +
                     (size_t)object->slots.count * sizeof(PropertySlot));
}

static int64_t add_object(Reachable *reachable, const Object *object)
{
    reachable_add(reachable, object->name);
    reachable_add(reachable, object->last_move);
    for (Tcl_Size i = 0; i < object->slots.count; i++) {
        reachable_add(reachable, object->slots.items[i].value);
    }
    for (Tcl_Size i = 0; i < object->definitions.count; i++) {
        reachable_add(reachable, object->definitions.items[i].name);
    }
    for (Tcl_Size i = 0; i < object->verbs.count; i++) {
        reachable_add(reachable, object->verbs.items[i]->names);
        reachable_add(reachable, object->verbs.items[i]->source);
    }
    return structure_bytes(object);
}

static int64_t add_task(Reachable *reachable, const Task *task)
{
    reachable_add(reachable, task->local);
    reachable_add(reachable, task->command);
    reachable_add(reachable, task->outcome);
    for (const Frame *frame = task->frame; frame != NULL; frame = frame->caller) {
        for (Tcl_Size i = 0; i < frame->program->register_bytes / REGISTER_SIZE; i++) {
            reachable_add(reachable, frame->registers[i]);
        }
        reachable_add(reachable, frame->receiver);
        reachable_add(reachable, frame->program->source);
    }
    return memory_use_of_task(task);
}

static size_t value_bytes(Value value)
{
    switch (value.type) {
    case TYPE_STR:
        return sizeof(Tcl_Obj) + (value.text->bytes == NULL ? 0 : (size_t)value.text->length);
    case TYPE_LIST:
        return sizeof(List) + (size_t)value.list->length * sizeof(Value);
    case TYPE_MAP:
        return sizeof(Map) + (size_t)map_length(value.map) * sizeof(MapNode);
    default:
        return sizeof(Waif);
    }
}

static int64_t finish_counting(Reachable *reachable)
{
    int64_t bytes = 0;
    for (Value value = reachable_next(reachable); value.type != TYPE_NONE;
         value = reachable_next(reachable)) {
        bytes += (int64_t)value_bytes(value);
    }
    reachable_free(reachable);
    return bytes;
}

int64_t memory_use_of_object(const Object *object)
{
    Reachable reachable;
    reachable_init(&reachable);
    const int64_t bytes = add_object(&reachable, object);
    return bytes + finish_counting(&reachable);
}

int64_t memory_use_of_task(const Task *task)
{
    int64_t bytes = (int64_t)sizeof *task;
    for (const Frame *frame = task->frame; frame != NULL; frame = frame->caller) {
        bytes += (int64_t)(sizeof *frame +
                           (frame->definition == NULL ? program_bytes(frame->program) : 0)) +
                 frame->capacity;
    }
    return bytes;
}

int64_t memory_use_of_world(const Machine *machine)
{
    const World *const world = machine->world;
    int64_t bytes = (int64_t)world->objects.count * (int64_t)sizeof(Object *);
    Reachable reachable;
    reachable_init(&reachable);
    reachable_add(&reachable, machine->kept);
    reachable_add(&reachable, world->archive);
    for (Tcl_Size i = 0; i < world->objects.count; i++) {
        bytes +=
            world->objects.items[i] == NULL ? 0 : add_object(&reachable, world->objects.items[i]);
    }
    for (const Task *task = machine->tasks; task != NULL; task = task->next) {
        bytes += add_task(&reachable, task);
    }
    return bytes + finish_counting(&reachable);
}

bool memory_use_check(Task *task)
{
    Machine *const machine = task->machine;
    Meter *const meter = &task->meter;
    const int64_t cap = machine->settings.memory;
    machine->headroom -= meter->allocated - task->counted;
    task->counted = meter->allocated;
    if (cap == 0) {
        return true;
    }
    if (machine->headroom < 0) {
        const int64_t room = cap - memory_use_of_world(machine) - meter->request;
        machine->headroom = room < 0 || room > cap / SLACK ? room : cap / SLACK;
    }
    const int64_t work = machine->headroom / (int64_t)sizeof(Value);
    meter->credit = work < LEAST_WORK ? LEAST_WORK : work < meter->credit ? work : meter->credit;
    return machine->headroom >= 0 ||
           HALT(meter, LIMIT_MEMORY, "the world may use at most %v bytes", value_int(cap));
}
