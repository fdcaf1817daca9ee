#include "vm/memory_use.h"

#include "world/property.h"
#include "world/verb.h"

static void add_program(Footprint *footprint, const Program *program)
{
    if (program == NULL || !footprint_is_new(footprint, &program->references)) {
        return;
    }
    footprint->bytes += (int64_t)program_bytes(program);
    footprint_add(footprint, program->source);
    for (Tcl_Size i = 0; i < program->properties.count; i++) {
        footprint_add(footprint, program->properties.items[i].of_objects.name);
        footprint_add(footprint, program->properties.items[i].of_waifs.name);
    }
    for (Tcl_Size i = 0; i < program->calls.count; i++) {
        footprint_add(footprint, program->calls.items[i].waif_name);
    }
}

static void add_verb(Footprint *footprint, const Verb *verb)
{
    if (verb != NULL && footprint_is_new(footprint, &verb->references)) {
        footprint_add_block(footprint, sizeof *verb);
        footprint_add(footprint, verb->names);
        footprint_add(footprint, verb->source);
        add_program(footprint, verb->program);
    }
}

static void add_layout(Footprint *footprint, const Layout *layout)
{
    if (layout != NULL && footprint_is_new(footprint, &layout->references)) {
        footprint_add_block(footprint,
                            sizeof *layout + (size_t)layout->count * sizeof(LayoutEntry));
        footprint_add_block(footprint, ((size_t)layout->mask + 1) * sizeof *layout->buckets);
    }
}

static void add_object(Footprint *footprint, const Object *object)
{
    footprint_add_block(footprint, sizeof *object);
    FOOTPRINT_ADD_ARRAY(footprint, object->parents);
    FOOTPRINT_ADD_ARRAY(footprint, object->children);
    FOOTPRINT_ADD_ARRAY(footprint, object->contents);
    FOOTPRINT_ADD_ARRAY(footprint, object->anonymous_children);
    footprint_add_block(footprint, (size_t)object->verbs.capacity * sizeof(Verb *));
    FOOTPRINT_ADD_ARRAY(footprint, object->definitions);
    FOOTPRINT_ADD_ARRAY(footprint, object->slots);
    footprint_add(footprint, object->name);
    footprint_add(footprint, object->last_move);
    for (Tcl_Size i = 0; i < object->slots.count; i++) {
        if (value_is_counted(object->slots.items[i].value)) {
            footprint_add(footprint, object->slots.items[i].value);
        }
    }
    for (Tcl_Size i = 0; i < object->definitions.count; i++) {
        footprint_add(footprint, object->definitions.items[i].name);
    }
    for (Tcl_Size i = 0; i < object->verbs.count; i++) {
        add_verb(footprint, object->verbs.items[i]);
    }
}

static void add_census(Footprint *footprint, const Census *census)
{
    footprint_add_block(footprint, (size_t)census->anons.capacity * sizeof(Anon *));
    footprint_add_block(footprint, (size_t)census->waifs.capacity * sizeof(Waif *));
    FOOTPRINT_ADD_ARRAY(footprint, census->vacancies);
    FOOTPRINT_ADD_ARRAY(footprint, census->dropped);
    FOOTPRINT_ADD_ARRAY(footprint, census->pending);
    for (Tcl_Size i = 0; i < census->dropped.count; i++) {
        footprint_add(footprint, census->dropped.items[i]);
    }
    for (Tcl_Size i = census->next_pending; i < census->pending.count; i++) {
        footprint_add(footprint, census->pending.items[i]);
    }
}

/* The frames that it has popped are among them. */
static void add_frames(Footprint *footprint, const Task *task)
{
    footprint_add_block(footprint, sizeof *task);
    for (const Frame *frame = task->bottom; frame != NULL; frame = frame->deeper) {
        footprint_add_block(footprint, sizeof *frame + (size_t)frame->capacity);
    }
}

static void add_task(Footprint *footprint, const Task *task)
{
    add_frames(footprint, task);
    footprint_add(footprint, task->caller);
    footprint_add(footprint, task->local);
    footprint_add(footprint, task->command);
    footprint_add(footprint, task->outcome);
    for (const Frame *frame = task->frame; frame != NULL; frame = frame->caller) {
        for (Tcl_Size i = 0; i < frame->program->register_bytes / REGISTER_SIZE; i++) {
            footprint_add(footprint, frame->registers[i]);
        }
        footprint_add(footprint, frame->receiver);
        footprint_add(footprint, frame->verb);
        footprint_add(footprint, frame->then == NULL ? VALUE_NONE : frame->state);
        add_verb(footprint, frame->definition);
        add_program(footprint, frame->program);
    }
}

int64_t memory_use_of_object(const Object *object)
{
    Footprint footprint = {0};
    add_object(&footprint, object);
    return footprint_finish(&footprint);
}

int64_t memory_use_of_task(const Task *task)
{
    Footprint footprint = {0};
    add_frames(&footprint, task);
    for (const Frame *frame = task->frame; frame != NULL; frame = frame->caller) {
        footprint.bytes += frame->definition == NULL ? (int64_t)program_bytes(frame->program) : 0;
    }
    return footprint_finish(&footprint);
}

MemoryUse memory_use_measure(const Machine *machine, const Task *running)
{
    const World *const world = machine->world;
    Footprint footprint = {0};
    footprint_add_block(&footprint, (size_t)world->objects.capacity * sizeof(Object *));
    footprint_add(&footprint, world->archive);
    footprint_add(&footprint, world->far_owners);
    footprint_add_block(&footprint, (size_t)world->anonymous.capacity * sizeof(Object *));
    add_census(&footprint, &world->census);
    for (Tcl_Size i = 0; i < world_count_entries(world); i++) {
        const Object *const object = world_nth_object(world, i);
        if (object != NULL) {
            add_object(&footprint, object);
            add_layout(&footprint, object->layout);
        }
    }
    for (const Task *task = machine->tasks; task != NULL; task = task->next) {
        if (task != running) {
            add_task(&footprint, task);
        }
    }
    machine->server_interface->measure(machine->server, &footprint);
    const int64_t without_variables = footprint.bytes;
    footprint_add(&footprint, machine->kept);
    const int64_t kept = footprint.bytes;
    if (running != NULL) {
        add_task(&footprint, running);
    }
    return (MemoryUse){kept, kept - without_variables, footprint_finish(&footprint) - kept};
}

int64_t memory_use_of_world(const Machine *machine)
{
    return memory_use_measure(machine, NULL).kept;
}
