#include "database/read_frames.h"

void line_reader_enter_task(LineReader *reader, int64_t id)
{
    line_reader_enter(reader, "task ", id, archive_task_place(id));
}

void read_frame_numbers(LineReader *reader, int64_t numbers[FRAME_NUMBERS])
{
    read_pattern(reader, "the nine numbers of a frame", "% % % % % % % % %", numbers);
}

Value frame_location_of(LineReader *reader, TAKEN Value value)
{
    if (value.type != TYPE_OBJ && value.type != TYPE_ANON) {
        line_reader_fail(reader, "the verb's location is not an object");
    }
    return value;
}

Value read_frame_variables(LineReader *reader, Value (*read_one)(void *data), void *data)
{
    const Tcl_Size count = read_count(reader, "the number of variables", "% variables");
    Value variables = list_of(0, NULL);
    for (Tcl_Size i = 0; i < count && line_reader_is_ok(reader); i++) {
        const Value name = read_text(reader, "a variable's name");
        const Value value = read_one(data);
        line_reader_append(reader, &variables,
                           value.type == TYPE_NONE ? LIST_OF(name) : LIST_OF(name, value));
    }
    return variables;
}
