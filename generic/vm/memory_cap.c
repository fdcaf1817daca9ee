#include "vm/memory_cap.h"

#include "value/list.h"
#include "vm/eval_cache.h"
#include "vm/memory_use.h"
#include "world/collector.h"
#include "world/ownership.h"

enum {
    LEAST_WORK = 64,
    /* What is charged for a value may be this many times less than it comes to take. */
    UNDERCHARGE = 4,
    /* At least this fraction of the cap is allocated between measurings, which are slow. */
    SLACK = 32,
    LEAST_ALLOWANCE = 64 << 10,
    /* One task of a wizard's may take this fraction of the reserve. */
    WIZARD_SHARE = 16,
    /* About what an object, a verb or a task takes without its values. */
    THING_BYTES = 512
};

static int64_t at_least(int64_t least, int64_t bytes)
{
    return bytes < least ? least : bytes;
}

/* What a task may hold for itself in a full world. A list of all tasks fits. */
static int64_t scratch(const Machine *machine)
{
    return at_least(LEAST_ALLOWANCE, machine->settings.memory / 2);
}

/* What a full world may still gain, so that a wizard can log in and work. */
static int64_t reserve(const Machine *machine)
{
    return at_least(LEAST_ALLOWANCE, machine->settings.memory / 8);
}

/* What the world keeps beyond the cap, or beyond its size when that was set. */
static int64_t excess(const Machine *machine)
{
    return machine->fullness.kept - machine->fullness.base;
}

static MemoryUse measure(Machine *machine, const Task *running, int64_t request)
{
    collector_sweep(machine->world, census_count_anons(&machine->world->census) > 0);
    /* These are only caches, and a script decides how large they are. */
    verb_cache_free(machine->world->verb_cache);
    machine->world->verb_cache = NULL;
    ownership_drop_index(machine->world);
    eval_cache_drop(machine);
    task_free_spare(machine->spare);
    machine->spare = NULL;

    const MemoryUse use = memory_use_measure(machine, running);
    const int64_t cap = machine->settings.memory;
    const int64_t room = cap - use.kept - use.own - request;
    const int64_t base = at_least(cap, use.kept);
    const Fullness old = machine->fullness;
    machine->fullness = (Fullness){.is_full = room < 0,
                                   .cap = cap,
                                   .base = old.cap == cap && old.base < base ? old.base : base,
                                   .kept = use.kept,
                                   .own = use.own};
    machine->headroom = at_least(at_least(cap, use.kept) / SLACK, room / UNDERCHARGE);
    return use;
}

static bool halt(Task *task)
{
    Machine *const machine = task->machine;
    machine->headroom = -1;
    machine->fullness.is_full = machine->fullness.kept > machine->settings.memory;
    return HALT(&task->meter, LIMIT_MEMORY, "the world may use at most %v bytes",
                value_int(machine->settings.memory));
}

bool memory_cap_check(Task *task)
{
    Machine *const machine = task->machine;
    Meter *const meter = &task->meter;
    machine->headroom -= meter->allocated - task->counted;
    task->counted = meter->allocated;
    if (machine->settings.memory == 0) {
        machine->fullness = (Fullness){0};
        return true;
    }
    if (machine->headroom < 0) {
        const MemoryUse use = measure(machine, task, meter->request);
        /* Nothing checks what `-keep` keeps, so past the reserve it counts as the task's own. */
        const int64_t variables = excess(machine) > 2 * reserve(machine) ? use.variables : 0;
        if (machine->fullness.is_full && use.own + meter->request + variables > scratch(machine)) {
            meter->credit = 0;
            return halt(task);
        }
    }
    const int64_t work = at_least(LEAST_WORK, machine->headroom / (int64_t)sizeof(Value));
    meter->credit = work < meter->credit ? work : meter->credit;
    return true;
}

bool memory_cap_has_room(Machine *machine, int64_t bytes)
{
    machine->headroom -= bytes;
    if (machine->settings.memory == 0 || (machine->headroom >= 0 && !machine->fullness.is_full)) {
        return true;
    }
    measure(machine, NULL, bytes);
    return !machine->fullness.is_full;
}

/* Logging in may use all of the reserve, and wizards half, so that they cannot shut themselves out.
 */
static int64_t reserve_for(const Task *task, int64_t bytes)
{
    const Machine *const machine = task->machine;
    const ObjectId player = task->bottom->player;
    if (task->waiting != NULL) {
        return 0;
    }
    if (player < 0) {
        return reserve(machine);
    }
    return world_is_wizard(machine->world, player) &&
                   task->drawn + bytes <= reserve(machine) / WIZARD_SHARE
               ? reserve(machine) / 2
               : 0;
}

static bool draw(Task *task, int64_t bytes)
{
    Machine *const machine = task->machine;
    if (machine->fullness.kept + bytes > machine->settings.memory) {
        const int64_t allowed = reserve_for(task, bytes);
        if (allowed == 0 || excess(machine) + bytes > allowed) {
            return false;
        }
        task->drawn += bytes;
    }
    machine->fullness.kept += bytes;
    return true;
}

/* Room may have been made since the world was last measured, so each refusal waits for this. */
static bool is_still_full(Task *task, int64_t bytes)
{
    if (task->machine->settings.memory == 0) {
        task->machine->fullness = (Fullness){0};
    } else {
        measure(task->machine, task, bytes);
    }
    return task->machine->fullness.is_full;
}

bool memory_cap_may_keep(Task *task, int64_t bytes)
{
    return draw(task, bytes) || !is_still_full(task, bytes) || draw(task, bytes) || halt(task);
}

/* The old value may be held elsewhere too, so even a smaller one can make the world grow. */
static bool may_replace(const Machine *machine, int64_t bytes)
{
    return excess(machine) <= 2 * reserve(machine) ||
           excess(machine) + bytes <= reserve(machine) + scratch(machine);
}

/* A longer copy of a list must not pass for smaller just because it has no room to spare. */
static int64_t unused_bytes(Value value)
{
    return value.type == TYPE_LIST && value.list->capacity > value.list->length
               ? (int64_t)(value.list->capacity - value.list->length) * (int64_t)sizeof(Value)
               : 0;
}

bool memory_cap_may_store(Task *task, Value old, Value value)
{
    if (!value_is_counted(value) || !value_is_true(value) || value_is_same(old, value)) {
        return value.type != TYPE_WAIF || memory_cap_may_keep(task, footprint_of(value));
    }
    const int64_t bytes = footprint_of(value) - unused_bytes(value);
    const int64_t old_bytes = footprint_of(old) - unused_bytes(old);
    if (!meter_spend(&task->meter, (bytes + old_bytes) / (int64_t)sizeof(Value))) {
        return false;
    }
    /* A larger value needs room for all of it, or a list would creep up by a copy for each step. */
    return (bytes <= old_bytes || memory_cap_may_keep(task, bytes)) &&
           (may_replace(task->machine, bytes) || !is_still_full(task, bytes) ||
            may_replace(task->machine, bytes) || halt(task));
}

bool memory_cap_may_call(const Call *call, const char *name)
{
    static const char *const keepers[] = {"add_property",
                                          "add_verb",
                                          "chparent",
                                          "chparents",
                                          "create",
                                          "force_input",
                                          "move",
                                          "recreate",
                                          "resume",
                                          "set_verb_code",
                                          "set_verb_info",
                                          "set_connection_option",
                                          "set_property_info",
                                          "switch_player"};
    for (Tcl_Size i = 0; i < COUNT_OF(keepers); i++) {
        if (strcmp(name, keepers[i]) == 0) {
            Footprint footprint = {.bytes = THING_BYTES};
            for (Tcl_Size j = 0; j < call->count; j++) {
                footprint_add(&footprint, call->args[j]);
            }
            return memory_cap_may_keep(call->task, footprint_finish(&footprint));
        }
    }
    return true;
}

bool memory_cap_may_compile(Task *task)
{
    const int64_t allowed = reserve(task->machine) * (reserve_for(task, 0) > 0 ? 2 : 1);
    return excess(task->machine) <= allowed || !is_still_full(task, 0) ||
           excess(task->machine) <= allowed || halt(task);
}

bool memory_cap_may_queue(Task *task)
{
    task->meter.request = 0;
    return memory_cap_check(task) &&
           (!memory_cap_is_reached(task) ||
            memory_cap_may_keep(task, THING_BYTES + task->machine->fullness.own));
}

bool memory_cap_may_print(Task *task, int64_t pending, int64_t bytes)
{
    return pending + bytes <= reserve(task->machine) || memory_cap_may_keep(task, bytes);
}
