#include "database/anonymous_numbers.h"

#include "value/map.h"
#include "world/anonymous.h"

void anonymous_numbers_free(AnonymousNumbers *numbers)
{
    value_release(numbers->by_number);
    free(numbers->lines.items);
}

static const MapNode *entry_of(const AnonymousNumbers *numbers, int64_t number)
{
    return numbers->lines.count == 0 ? NULL : map_find(numbers->by_number.map, value_int(number));
}

/* A load never vacates a place, so each new object has the next one. */
static Value find_or_make(AnonymousNumbers *numbers, LineReader *reader, int64_t number)
{
    const MapNode *const entry = entry_of(numbers, number);
    if (entry != NULL) {
        return value_retain(entry->value);
    }
    if (numbers->lines.count == 0) {
        numbers->by_number = map_new();
    }
    const Value made = anonymous_new(reader->world);
    ARRAY_PUSH(numbers->lines, reader->line);
    line_reader_check(reader, map_put(&reader->meter, &numbers->by_number, value_int(number),
                                      value_retain(made)));
    return made;
}

Value anonymous_numbers_read(AnonymousNumbers *numbers, LineReader *reader)
{
    const int64_t number = read_integer(reader, "an anonymous object's number");
    if (!line_reader_is_ok(reader)) {
        return value_int(0);
    }
    return number == NOTHING ? anonymous_new_invalid(reader->world)
                             : find_or_make(numbers, reader, number);
}

Object *anonymous_numbers_define(AnonymousNumbers *numbers, LineReader *reader, int64_t number)
{
    const Value value = find_or_make(numbers, reader, number);
    const Tcl_Size place = value.anon->place;
    numbers->lines.items[place] = 0;
    value_release(value);
    return line_reader_is_ok(reader) ? world_edit(reader->world, FIRST_ANONYMOUS_ID + place) : NULL;
}

const Object *anonymous_numbers_find(const AnonymousNumbers *numbers, const World *world,
                                     int64_t number)
{
    const MapNode *const entry = entry_of(numbers, number);
    return entry == NULL || numbers->lines.items[entry->value.anon->place] != 0
               ? NULL
               : anonymous_object(world, entry->value.anon);
}

bool anonymous_numbers_check(const AnonymousNumbers *numbers, const LineReader *reader)
{
    for (Tcl_Size i = 0; i < numbers->lines.count && line_reader_is_ok(reader); i++) {
        const MapNode *const entry = map_at(numbers->by_number.map, i);
        const int64_t line = numbers->lines.items[entry->value.anon->place];
        if (line != 0) {
            job_fail(reader->job, line,
                     "the anonymous object #%" PRId64 " is used but never defined",
                     entry->key.integer);
        }
    }
    return line_reader_is_ok(reader);
}
