#include "vm/census.h"

#include "value/list.h"
#include "value/map.h"
#include "value/reach.h"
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

static int64_t add_object(Reach *reach, const Object *object)
{
    reach_add(reach, object->name);
    reach_add(reach, object->last_move);
    for (Tcl_Size i = 0; i < object->slots.count; i++) {
        reach_add(reach, object->slots.items[i].value);
    }
    for (Tcl_Size i = 0; i < object->definitions.count; i++) {
        reach_add(reach, object->definitions.items[i].name);
    }
    for (Tcl_Size i = 0; i < object->verbs.count; i++) {
        reach_add(reach, object->verbs.items[i]->names);
        reach_add(reach, object->verbs.items[i]->source);
    }
    return structure_bytes(object);
}

static int64_t add_task(Reach *reach, const Task *task)
{
    reach_add(reach, task->local);
    reach_add(reach, task->command);
    reach_add(reach, task->outcome);
    for (const Frame *frame = task->frame; frame != NULL; frame = frame->caller) {
        for (Tcl_Size i = 0; i < frame->program->register_bytes / REGISTER_SIZE; i++) {
            reach_add(reach, frame->registers[i]);
        }
        reach_add(reach, frame->receiver);
        reach_add(reach, frame->program->source);
    }
    return census_task_bytes(task);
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

static int64_t finish_counting(Reach *reach)
{
    int64_t bytes = 0;
    for (Value value = reach_next(reach); value.type != TYPE_NONE; value = reach_next(reach)) {
        bytes += (int64_t)value_bytes(value);
    }
    reach_free(reach);
    return bytes;
}

int64_t census_object_bytes(const Object *object)
{
    Reach reach;
    reach_init(&reach);
    const int64_t bytes = add_object(&reach, object);
    return bytes + finish_counting(&reach);
}

int64_t census_task_bytes(const Task *task)
{
    int64_t bytes = (int64_t)sizeof *task;
    for (const Frame *frame = task->frame; frame != NULL; frame = frame->caller) {
        bytes += (int64_t)(sizeof *frame +
                           (frame->definition == NULL ? program_bytes(frame->program) : 0)) +
                 frame->capacity;
    }
    return bytes;
}

int64_t census_bytes(const Machine *machine)
{
    const World *const world = machine->world;
    int64_t bytes = (int64_t)world->objects.count * (int64_t)sizeof(Object *);
    Reach reach;
    reach_init(&reach);
    reach_add(&reach, machine->kept);
    reach_add(&reach, world->archive);
    for (Tcl_Size i = 0; i < world->objects.count; i++) {
        bytes += world->objects.items[i] == NULL ? 0 : add_object(&reach, world->objects.items[i]);
    }
    for (const Task *task = machine->tasks; task != NULL; task = task->next) {
        bytes += add_task(&reach, task);
    }
    return bytes + finish_counting(&reach);
}

bool census_allows(Task *task)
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
        const int64_t room = cap - census_bytes(machine) - meter->request;
        machine->headroom = room < 0 || room > cap / SLACK ? room : cap / SLACK;
    }
    const int64_t work = machine->headroom / (int64_t)sizeof(Value);
    meter->credit = work < LEAST_WORK ? LEAST_WORK : work < meter->credit ? work : meter->credit;
    return machine->headroom >= 0 ||
           HALT(meter, LIMIT_MEMORY, "the world may use at most %v bytes", value_int(cap));
}
