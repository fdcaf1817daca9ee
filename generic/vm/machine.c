#include "vm/machine.h"

#include "value/map.h"
#include "vm/task.h"

Machine *machine_new(Runtime *runtime)
{
    Machine *const machine = memory_new(sizeof *machine);
    machine->references = 1;
    machine->runtime = runtime_retain(runtime);
    machine->sizes = size_limits_default();
    machine->kept = map_new();
    return machine;
}

void machine_release(TAKEN Machine *machine)
{
    if (--machine->references > 0) {
        return;
    }
    task_free_spare(machine->spare);
    value_release(machine->kept);
    runtime_release(machine->runtime);
    free(machine);
}
