#include "server/server_options.h"

#include "value/list.h"
#include "value/weight.h"
#include "vm/task.h"
#include "world/property.h"

#include <stdio.h>

enum {
    FOREGROUND_TICKS = 60000,
    BACKGROUND_TICKS = 30000,
    LEAST_TICKS = 100,
    FOREGROUND_SECONDS = 5,
    BACKGROUND_SECONDS = 3,
    LEAST_VALUE_BYTES = 1021
};

BORROWED Value server_options_value(Machine *machine, const char *name)
{
    const Value options = property_peek(machine->world, SYSTEM_OBJECT, "server_options");
    return options.type == TYPE_OBJ ? property_peek(machine->world, options.integer, name)
                                    : VALUE_NONE;
}

int64_t server_options_int(Machine *machine, const char *name, int64_t least, int64_t fallback)
{
    const Value value = server_options_value(machine, name);
    return value.type == TYPE_INT && value.integer >= least ? value.integer : fallback;
}

Value server_options_message(Machine *machine, const char *name, const char *fallback)
{
    const Value chosen = server_options_value(machine, name);
    if (chosen.type == TYPE_NONE) {
        return LIST_OF(text_from_c(fallback));
    }
    const Tcl_Size count = chosen.type == TYPE_LIST ? chosen.list->length : 1;
    const Value lines = list_reserved(count);
    for (Tcl_Size i = 0; i < count; i++) {
        const Value line = chosen.type == TYPE_LIST ? list_at(chosen.list, i) : chosen;
        if (line.type == TYPE_STR) {
            list_push(lines.list, value_retain(line));
        }
    }
    return lines;
}

Budget server_options_limits(Machine *machine, bool is_foreground)
{
    return is_foreground
               ? (Budget){server_options_int(machine, "fg_ticks", LEAST_TICKS, FOREGROUND_TICKS),
                          (double)server_options_int(machine, "fg_seconds", 1, FOREGROUND_SECONDS)}
               : (Budget){server_options_int(machine, "bg_ticks", LEAST_TICKS, BACKGROUND_TICKS),
                          (double)server_options_int(machine, "bg_seconds", 1, BACKGROUND_SECONDS)};
}

static bool is_protected(Machine *machine, const char *name)
{
    char option[64];
    (void)snprintf(option, sizeof option, "protect_%s", name);
    return value_is_true(server_options_value(machine, option));
}

static SizeLimits sizes_from(Machine *machine, const char *name)
{
    const int64_t bytes = server_options_int(machine, name, INT64_MIN, DEFAULT_VALUE_BYTES);
    SizeLimits sizes = size_limits_of(bytes <= 0 || bytes > MOST_VALUE_BYTES ? MOST_VALUE_BYTES
                                      : bytes < LEAST_VALUE_BYTES            ? LEAST_VALUE_BYTES
                                                                             : (Tcl_Size)bytes);
    if (server_options_value(machine, name).type == TYPE_INT) {
        sizes.list_weight = sizes.map_weight = sizes.string;
        sizes.list = (sizes.string - COLLECTION_WEIGHT) / SCALAR_WEIGHT;
        sizes.map = (sizes.string - COLLECTION_WEIGHT) / ENTRY_WEIGHT;
    }
    return sizes;
}

void server_options_load(Machine *machine)
{
    const FunctionTable *const functions = &machine->runtime->functions;
    for (Tcl_Size i = 0; i < functions->signatures.count; i++) {
        const bool protects = is_protected(machine, functions->signatures.items[i]->name);
        machine->diversions[i] =
            (uint8_t)((machine->diversions[i] & DIVERT_HOST) | (protects ? DIVERT_PROTECTED : 0));
    }
    machine->protected_attributes = 0;
    for (int i = 0; i < ATTRIBUTE_COUNT; i++) {
        machine->protected_attributes |=
            is_protected(machine, attribute_name((Attribute)i)) ? 1U << i : 0;
    }
    const SizeLimits lists = sizes_from(machine, "max_list_value_bytes");
    const SizeLimits maps = sizes_from(machine, "max_map_value_bytes");
    machine->sizes =
        (SizeLimits){sizes_from(machine, "max_string_concat").string,
                     lists.list,
                     maps.map,
                     lists.list_weight,
                     maps.map_weight,
                     value_is_true(server_options_value(machine, "max_concat_catchable"))};
    machine->reports_variables = value_is_true(server_options_value(machine, "include_rt_vars"));
    for (Task *task = machine->tasks; task != NULL; task = task->next) {
        task_take_sizes(task);
    }
}
