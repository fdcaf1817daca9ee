#include "database/read_tasks.h"

#include "database/read_frames.h"
#include "database/read_kept_task.h"

static Value read_variable(void *values)
{
    return read_value_or(values, TYPE_NONE);
}

static Value read_forked(ValueReader *values)
{
    LineReader *const reader = values->reader;
    int64_t head[4] = {0};
    int64_t frame[FRAME_NUMBERS] = {0};
    Value fields[FORK_COUNT];
    Value residue[RESIDUE_COUNT];
    read_pattern(reader, "a forked task", "% % % %", head);
    fields[FORK_LINE] = value_int(head[1]);
    fields[FORK_START] = value_int(head[2]);
    fields[FORK_ID] = value_int(head[3]);
    line_reader_enter_task(reader, head[3]);
    residue[RESIDUE_PREDATES_MAPS] = value_int(world_is_lambda(reader->world));
    residue[RESIDUE_VALUE] = read_value(values);
    residue[RESIDUE_THREADED] = value_int(1);
    if (line_reader_has(reader, FORMAT_WITH_ANY_THIS)) {
        fields[FORK_THIS] = read_value(values);
    }
    if (line_reader_has(reader, FORMAT_WITH_ANONYMOUS)) {
        fields[FORK_LOCATION] = frame_location_of(reader, read_value(values));
    }
    if (line_reader_has(reader, FORMAT_WITH_THREADS)) {
        residue[RESIDUE_THREADED] = value_int(read_integer(reader, "the thread mode"));
    }
    read_frame_numbers(reader, frame);
    if (!line_reader_has(reader, FORMAT_WITH_ANY_THIS)) {
        fields[FORK_THIS] = value_obj(frame[FRAME_RECEIVER]);
    }
    if (!line_reader_has(reader, FORMAT_WITH_ANONYMOUS)) {
        fields[FORK_LOCATION] = value_obj(frame[FRAME_LOCATION]);
    }
    fields[FORK_PLAYER] = value_obj(frame[FRAME_PLAYER]);
    fields[FORK_PROGRAMMER] = value_obj(frame[FRAME_PROGRAMMER]);
    fields[FORK_DEBUG] = value_int(frame[FRAME_DEBUG]);
    residue[RESIDUE_RECEIVER] = value_obj(frame[FRAME_RECEIVER]);
    residue[RESIDUE_NUMBERS] =
        LIST_OF(value_int(head[0]), value_int(frame[1]), value_int(frame[2]), value_int(frame[4]),
                value_int(frame[7]), value_int(frame[FRAME_LOCATION]));
    residue[RESIDUE_LINES] = list_of(0, NULL);
    for (int i = 0; i < OBSOLETE_LINES; i++) {
        line_reader_append(reader, &residue[RESIDUE_LINES],
                           read_text(reader, "the rest of a frame"));
    }
    fields[FORK_VERB] = read_text(reader, "the verb's name");
    fields[FORK_NAMES] = read_text(reader, "the verb's names");
    fields[FORK_VARIABLES] = read_frame_variables(reader, read_variable, values);
    fields[FORK_SOURCE] = read_code(reader);
    fields[FORK_RESIDUE] = list_of(RESIDUE_COUNT, residue);
    return list_of(FORK_COUNT, fields);
}

static Value read_item(ValueReader *values, ArchivePart part)
{
    switch (part) {
    case ARCHIVE_FINALIZING:
        return read_value(values);
    case ARCHIVE_CLOCKS:
        return read_text(values->reader, "a clock");
    case ARCHIVE_FORKED:
        return read_forked(values);
    default:
        return read_kept_task(values, part);
    }
}

static void read_section(ValueReader *values, ArchivePart part, const char *what,
                         const char *pattern)
{
    LineReader *const reader = values->reader;
    const Tcl_Size count = read_count(reader, what, pattern);
    for (Tcl_Size i = 0; i < count && line_reader_advance(reader); i++) {
        line_reader_append(reader, line_reader_archive(reader, part), read_item(values, part));
        reader->subject = NULL;
    }
}

static void read_connections(LineReader *reader)
{
    static const char plain[] = "% active connections";
    int64_t numbers[2] = {0};
    const DbLine line = line_reader_peek(reader);
    const ConnectionStyle style =
        line_is_blank(line) && !line_reader_has(reader, FORMAT_WITH_ANONYMOUS) ? CONNECTIONS_ABSENT
        : line_matches(line, plain, numbers)                                   ? CONNECTIONS_PLAIN
                                             : CONNECTIONS_WITH_LISTENERS;
    if (world_is_lambda(reader->world) || reader->world->format == FORMAT_TOAST) {
        *line_reader_archive(reader, ARCHIVE_CONNECTION_STYLE) = value_int(style);
    }
    if (style == CONNECTIONS_ABSENT) {
        return;
    }
    const bool is_plain = style == CONNECTIONS_PLAIN;
    const Tcl_Size count = read_count(reader, "the number of connections",
                                      is_plain ? plain : "% active connections with listeners");
    for (Tcl_Size i = 0;
         i < count && read_pattern(reader, "a connection", is_plain ? "%" : "% %", numbers); i++) {
        line_reader_append(reader, line_reader_archive(reader, ARCHIVE_CONNECTIONS),
                           LIST_OF(value_obj(numbers[0]), value_obj(numbers[1])));
    }
}

void read_tasks(ValueReader *values)
{
    LineReader *const reader = values->reader;
    line_reader_enter(reader, NULL, 0, archive_task_place(0));
    if (line_reader_has(reader, FORMAT_WITH_ANONYMOUS)) {
        read_section(values, ARCHIVE_FINALIZING, "the number of values pending finalization",
                     "% values pending finalization");
    }
    read_section(values, ARCHIVE_CLOCKS, "the number of clocks", "% clocks");
    read_section(values, ARCHIVE_FORKED, "the number of queued tasks", "% queued tasks");
    read_section(values, ARCHIVE_SUSPENDED, "the number of suspended tasks", "% suspended tasks");
    if (line_reader_has(reader, FORMAT_WITH_INTERRUPTS)) {
        read_section(values, ARCHIVE_INTERRUPTED, "the number of interrupted tasks",
                     "% interrupted tasks");
    }
    read_connections(reader);
}
