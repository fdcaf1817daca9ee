#include "value/meter.h"

#include "value/list.h"
#include "value/map.h"
#include "value/memory.h"
#include "value/text.h"

enum {
    WORK_BETWEEN_POLLS = 1 << 16,
    BYTES_BETWEEN_PROBES = 16 << 20,
    PROBE_BYTES = 48 << 20,
    /* A large request may bring more with it, such as the array of a wide string's characters. */
    PROBE_MARGIN = 3
};

void commons_init(Commons *commons)
{
    commons->spares = memory_new(sizeof *commons->spares);
    commons->empty_string = text_from_c("");
    text_classify(commons->empty_string.text);
    commons->empty_list = list_of(0, NULL);
    commons->empty_map = map_new();
    commons->characters[0] = text_from_c("\xC0\x80");
    for (int i = 1; i < ASCII_COUNT; i++) {
        const char character = (char)i;
        commons->characters[i] = text_from_bytes(&character, 1);
        text_classify(commons->characters[i].text);
    }
    for (int i = 0; i < ERROR_COUNT; i++) {
        commons->error_messages[i] = text_from_c(error_message((ErrorCode)i));
    }
}

void commons_free(Commons *commons)
{
    spares_free(commons->spares);
    value_release(commons->empty_string);
    value_release(commons->empty_list);
    value_release(commons->empty_map);
    for (int i = 0; i < ASCII_COUNT; i++) {
        value_release(commons->characters[i]);
    }
    for (int i = 0; i < ERROR_COUNT; i++) {
        value_release(commons->error_messages[i]);
    }
}

SizeLimits size_limits_of(Tcl_Size bytes)
{
    const Tcl_Size values = bytes / (Tcl_Size)sizeof(Value);
    return (SizeLimits){.string = bytes,
                        .list = values,
                        .map = values / 2,
                        .list_weight = ANY_WEIGHT,
                        .map_weight = ANY_WEIGHT};
}

void meter_init(Meter *meter, const Commons *commons)
{
    *meter = (Meter){.credit = WORK_BETWEEN_POLLS,
                     .commons = commons,
                     .spares = commons == NULL ? NULL : commons->spares,
                     .sizes = size_limits_of(DEFAULT_VALUE_BYTES)};
    fault_clear(&meter->fault);
}

void meter_init_unlimited(Meter *meter, const Commons *commons)
{
    meter_init(meter, commons);
    meter->sizes = size_limits_of(MOST_VALUE_BYTES);
}

/*
 * Tcl panics when a small allocation fails, so stop while the system can still give a large one.
 * The block is never touched, and costs no more than asking.
 */
static bool system_has_room(Meter *meter)
{
    if (meter->allocated - meter->probed < BYTES_BETWEEN_PROBES) {
        return true;
    }
    const int64_t wanted = PROBE_BYTES + PROBE_MARGIN * meter->request;
    char *const probe = attemptckalloc((unsigned)(wanted < INT_MAX ? wanted : INT_MAX));
    if (probe == NULL) {
        return meter_out_of_memory(meter);
    }
    ckfree(probe);
    meter->probed = meter->allocated;
    return true;
}

bool meter_poll_before(Meter *meter, size_t bytes)
{
    meter->credit = WORK_BETWEEN_POLLS;
    meter->request = (int64_t)bytes;
    return system_has_room(meter) && (meter->poll == NULL || meter->poll(meter));
}

bool meter_poll(Meter *meter)
{
    return meter_poll_before(meter, 0);
}

static bool refuse_size(Meter *meter, const char *format, int64_t limit)
{
    if (meter->sizes.catchable) {
        return REFUSE(meter, E_QUOTA, format, value_int(limit));
    }
    return HALT(meter, LIMIT_MEMORY, format, value_int(limit));
}

bool meter_too_large(Meter *meter, Type type, Tcl_Size limit)
{
    const char *const format = type == TYPE_STR    ? "a string may hold at most %v bytes"
                               : type == TYPE_LIST ? "a list may hold at most %v elements"
                                                   : "a map may hold at most %v entries";
    return refuse_size(meter, format, limit);
}

bool meter_too_heavy(Meter *meter, Type type, int64_t limit)
{
    return refuse_size(meter,
                       type == TYPE_LIST ? "a list may hold at most %v bytes (max_list_value_bytes)"
                                         : "a map may hold at most %v bytes (max_map_value_bytes)",
                       limit);
}

bool meter_out_of_memory(Meter *meter)
{
    return HALT(meter, LIMIT_MEMORY, "the system has no more memory to give");
}
