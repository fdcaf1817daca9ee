#include "database/read_tasks.h"

#include "database/waiting_line.h"
#include "syntax/lexer.h"
#include "value/map.h"

enum {
    /* The servers keep these two on a frame's stack. Each is followed by a number. */
    STACK_CATCH = 7,
    STACK_FINALLY = 8,
    STACK_ITERATOR = 11, /* this one is followed by a value */
    OBSOLETE_LINES = 4
};

/* The numbers on the line that describes a frame. */
typedef enum {
    FRAME_RECEIVER = 0,
    FRAME_PLAYER = 3,
    FRAME_PROGRAMMER = 5,
    FRAME_LOCATION = 6,
    FRAME_DEBUG = 8,
    FRAME_NUMBERS
} FrameNumber;

static const char frame_pattern[] = "% % % % % % % % %";

static bool is_toast(const LineReader *reader)
{
    return !world_is_lambda(reader->world);
}

static void enter_task(LineReader *reader, int64_t id)
{
    line_reader_enter(reader, "task ", id, archive_task_place(id));
}

typedef struct Keeper Keeper;
static Value take_value(Keeper *keeper);

/* Those of a suspended task have a keeper, and those of a fork have none. */
static Value read_variables(ValueReader *values, Keeper *keeper)
{
    LineReader *const reader = values->reader;
    const Tcl_Size count = read_count(reader, "the number of variables", "% variables");
    Value variables = list_of(0, NULL);
    for (Tcl_Size i = 0; i < count && line_reader_is_ok(reader); i++) {
        const Value name = read_text(reader, "a variable's name");
        const Value value = keeper != NULL ? take_value(keeper) : read_value_or(values, TYPE_NONE);
        line_reader_append(reader, &variables,
                           value.type == TYPE_NONE ? LIST_OF(name) : LIST_OF(name, value));
    }
    return variables;
}

static Value as_location(LineReader *reader, TAKEN Value value)
{
    if (value.type != TYPE_OBJ && value.type != TYPE_ANON) {
        line_reader_fail(reader, "the verb's location is not an object");
    }
    return value;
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
    enter_task(reader, head[3]);
    residue[RESIDUE_PREDATES_MAPS] = value_int(!is_toast(reader));
    residue[RESIDUE_VALUE] = read_value(values);
    residue[RESIDUE_THREADED] = value_int(1);
    if (line_reader_has(reader, FORMAT_WITH_ANY_THIS)) {
        fields[FORK_THIS] = read_value(values);
    }
    if (line_reader_has(reader, FORMAT_WITH_ANONYMOUS)) {
        fields[FORK_LOCATION] = as_location(reader, read_value(values));
    }
    if (line_reader_has(reader, FORMAT_WITH_THREADS)) {
        residue[RESIDUE_THREADED] = value_int(read_integer(reader, "the thread mode"));
    }
    read_pattern(reader, "the nine numbers of a frame", frame_pattern, frame);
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
    fields[FORK_VARIABLES] = read_variables(values, NULL);
    fields[FORK_SOURCE] = read_code(reader);
    fields[FORK_RESIDUE] = list_of(RESIDUE_COUNT, residue);
    return list_of(FORK_COUNT, fields);
}

/*
 * A task that is kept as text, but for its values: waifs are numbered anew at every save. One of
 * formats 5 to 16 gains the lines that format 17 has and it lacks.
 */
struct Keeper {
    ValueReader *values;
    LineReader *reader;
    const char *unkept;
    Value pieces, frames, functions;
    int64_t id, start;
    bool is_outdated;   /* its place is in bytecode that ToastStunt no longer makes */
    WaitingPlace place; /* of the last frame that was read */
};

static void keep_text(Keeper *keeper)
{
    LineReader *const reader = keeper->reader;
    if (keeper->unkept < reader->at) {
        line_reader_append(reader, &keeper->pieces,
                           line_reader_decode(reader, keeper->unkept, reader->at));
    }
    keeper->unkept = reader->at;
}

static void add_value(Keeper *keeper, TAKEN Value value)
{
    line_reader_append(keeper->reader, &keeper->pieces, LIST_OF(value));
}

static void add_text(Keeper *keeper, const char *text)
{
    line_reader_append(keeper->reader, &keeper->pieces, text_from_c(text));
}

/* TYPE_NONE for what only a server has a use for. */
static Value take_value(Keeper *keeper)
{
    LineReader *const reader = keeper->reader;
    int64_t type = 0;
    if (is_toast(reader) && line_matches(line_reader_peek(reader), "%", &type) &&
        type == STACK_ITERATOR) {
        read_line(reader, "the type of a value");
    }
    if (line_matches(line_reader_peek(reader), "%", &type) && type >= TYPE_CLEAR &&
        type <= STACK_FINALLY) {
        read_line(reader, "the type of a value");
        if (type >= STACK_CATCH) {
            read_integer(reader, "a handler's number");
        }
        return VALUE_NONE;
    }
    keep_text(keeper);
    const Value value = read_value(keeper->values);
    add_value(keeper, value_retain(value));
    keeper->unkept = reader->at;
    return value;
}

static void keep_value(Keeper *keeper)
{
    value_release(take_value(keeper));
}

/* A built-in function that called a verb may have lines such as "bf_move data: what = 4". */
static bool is_function_data(DbLine line)
{
    const char *const space = memchr(line.bytes, ' ', (size_t)line.size);
    return strncmp(line.bytes, "bf_", 3) == 0 && space != NULL && strncmp(space, " data:", 6) == 0;
}

/* ToastStunt refuses the state of move() without the position, which came later. */
static void keep_function_data(Keeper *keeper)
{
    LineReader *const reader = keeper->reader;
    int64_t numbers[2] = {0};
    keep_text(keeper);
    const DbLine line = read_line(reader, "a built-in function");
    if (is_toast(reader) && reader->world->format < FORMAT_TOAST &&
        line_matches(line, "bf_move data: what = %, where = %", numbers)) {
        line_reader_append(reader, &keeper->pieces, text_from_bytes(line.bytes, line.size));
        add_text(keeper, ", position = 0\n");
        keeper->unkept = reader->at;
    }
}

/* Gives the name of the built-in function that called the frame, or "". */
static Value keep_position(Keeper *keeper, int64_t *offset)
{
    static const char what[] = "a frame's position";
    LineReader *const reader = keeper->reader;
    int64_t numbers[3] = {0};
    const DbLine line = read_line(reader, what);
    if (!line_matches(line, "% % %", numbers) && !line_matches(line, "% %", numbers)) {
        line_reader_unexpected(reader, what, line);
    }
    *offset = numbers[2] != 0 ? numbers[2] : numbers[0];
    if (numbers[1] == 0) {
        return value_retain(reader->world->commons->empty_string);
    }
    const Value function = read_text(reader, "a built-in function");
    while (line_reader_is_ok(reader) && is_function_data(line_reader_peek(reader))) {
        keep_function_data(keeper);
    }
    /* Nothing says how many such lines there are, so only what follows shows them complete. */
    if (reader->at == reader->end) {
        read_line(reader, "the rest of the task, or the connections,");
    }
    return function;
}

/* Where a frame waits shows only when it is known what it called. */
static void find_last_line(Keeper *keeper, const char *function, const char *verb)
{
    const List *const frames = keeper->frames.list;
    if (frames->length > 0 && line_reader_is_ok(keeper->reader)) {
        Value *const fields = frames->items[frames->length - 1].list->items;
        keeper->place.function = function;
        keeper->place.verb = verb;
        fields[FORK_LINE] = value_int(
            waiting_line(keeper->reader->world, fields[FORK_SOURCE].text, &keeper->place));
    }
}

static bool has_list_loop(const char *source)
{
    bool is_in_head = false;
    for (Token token = lexer_next(source, 0); token.kind != TOKEN_END;
         token = lexer_next(source, token.span.start + token.span.size)) {
        if (is_in_head && token.kind == TOKEN_OPEN_PAREN) {
            return true;
        }
        is_in_head = token.kind == TOKEN_FOR || (is_in_head && token.kind != TOKEN_OPEN_BRACKET);
    }
    return false;
}

/* Reads a frame's nine numbers and what comes just before them. */
static void keep_numbers(Keeper *keeper, Value fields[FORK_RESIDUE])
{
    int64_t numbers[FRAME_NUMBERS] = {0};
    LineReader *const reader = keeper->reader;
    const Value this_ =
        line_reader_has(reader, FORMAT_WITH_ANY_THIS) ? take_value(keeper) : VALUE_NONE;
    const Value location = line_reader_has(reader, FORMAT_WITH_ANONYMOUS)
                               ? as_location(reader, take_value(keeper))
                               : VALUE_NONE;
    if (line_reader_has(reader, FORMAT_WITH_THREADS)) {
        read_integer(reader, "the thread mode");
    }
    keep_text(keeper);
    read_pattern(reader, "the nine numbers of a frame", frame_pattern, numbers);
    if (is_toast(reader) && !line_reader_has(reader, FORMAT_WITH_THREADS)) {
        if (!line_reader_has(reader, FORMAT_WITH_ANY_THIS)) {
            add_value(keeper, value_obj(numbers[FRAME_RECEIVER]));
        }
        if (!line_reader_has(reader, FORMAT_WITH_ANONYMOUS)) {
            add_value(keeper, value_obj(numbers[FRAME_LOCATION]));
        }
        add_text(keeper, "1\n");
    }
    fields[FORK_THIS] = this_.type == TYPE_NONE ? value_obj(numbers[FRAME_RECEIVER]) : this_;
    fields[FORK_PLAYER] = value_obj(numbers[FRAME_PLAYER]);
    fields[FORK_PROGRAMMER] = value_obj(numbers[FRAME_PROGRAMMER]);
    fields[FORK_LOCATION] =
        location.type == TYPE_NONE ? value_obj(numbers[FRAME_LOCATION]) : location;
    fields[FORK_DEBUG] = value_int(numbers[FRAME_DEBUG]);
}

static void keep_frame(Keeper *keeper, int64_t vector)
{
    LineReader *const reader = keeper->reader;
    int64_t language = 0;
    Value fields[FORK_RESIDUE] = {[FORK_ID] = value_int(keeper->id),
                                  [FORK_START] = value_int(keeper->start),
                                  [FORK_LINE] = value_int(1)};
    if (line_reader_has(reader, FORMAT_WITH_FLOATS)) {
        read_pattern(reader, "a frame's language version", "language version %", &language);
    }
    fields[FORK_SOURCE] = read_code(reader);
    keeper->is_outdated |= is_toast(reader) && !line_reader_has(reader, FORMAT_WITH_ITERATORS) &&
                           has_list_loop(text_bytes(fields[FORK_SOURCE].text));
    fields[FORK_VARIABLES] = read_variables(keeper->values, keeper);
    Tcl_Size count = read_count(reader, "the height of a stack", "% rt_stack slots in use");
    for (count++; count > 0 && line_reader_is_ok(reader); count--) {
        keep_value(keeper);
    }
    keep_numbers(keeper, fields);
    for (int i = 0; i < OBSOLETE_LINES; i++) {
        read_line(reader, "the rest of a frame");
    }
    fields[FORK_VERB] = read_text(reader, "the rest of a frame");
    fields[FORK_NAMES] = read_text(reader, "the rest of a frame");
    keep_value(keeper);
    int64_t offset = 0;
    const Value function = keep_position(keeper, &offset);
    const bool is_by_function = text_size(function.text) > 0;
    find_last_line(keeper, is_by_function ? text_bytes(function.text) : NULL,
                   is_by_function ? NULL : text_bytes(fields[FORK_VERB].text));
    keeper->place = (WaitingPlace){.vector = vector, .offset = offset};
    line_reader_append(reader, &keeper->frames, list_of(FORK_RESIDUE, fields));
    line_reader_append(reader, &keeper->functions, function);
}

static void keep_frames(Keeper *keeper)
{
    static const char what[] = "the numbers of a task's stack";
    LineReader *const reader = keeper->reader;
    int64_t numbers[4] = {0};
    if (line_reader_has(reader, FORMAT_WITH_TASK_LOCALS)) {
        keep_value(keeper);
    } else if (is_toast(reader)) {
        keep_text(keeper);
        add_value(keeper, map_new());
    }
    const DbLine line = read_line(reader, what);
    if ((!line_matches(line, "% % % %", numbers) && !line_matches(line, "% % %", numbers)) ||
        numbers[0] < 0) {
        line_reader_unexpected(reader, what, line);
    }
    for (int64_t top = numbers[0]; top >= 0 && line_reader_is_ok(reader); top--) {
        keep_frame(keeper, top == numbers[0] ? numbers[1] : MAIN_VECTOR);
    }
    find_last_line(keeper, NULL, NULL);
}

/* Its line is "time id", and then the type of the value that it is to resume with, if any. */
static void keep_suspended_head(Keeper *keeper)
{
    static const char what[] = "a suspended task";
    LineReader *const reader = keeper->reader;
    int64_t numbers[3] = {0};
    const DbLine line = read_line(reader, what);
    const bool has_value = line_matches(line, "% % %", numbers);
    if (!has_value && !line_matches(line, "% %", numbers)) {
        line_reader_unexpected(reader, what, line);
    }
    enter_task(reader, numbers[1]);
    if (has_value) {
        for (reader->at = line.bytes + line.size; reader->at[-1] != ' ';) {
            reader->at--;
        }
        reader->line--;
        keep_value(keeper);
    }
    keeper->start = numbers[0];
    keeper->id = numbers[1];
}

/* Its line is the id, and then what it was waiting for. */
static int64_t keep_interrupted_head(LineReader *reader)
{
    static const char what[] = "an interrupted task";
    int64_t id = 0;
    const DbLine line = read_line(reader, what);
    if (!line_matches((DbLine){line.bytes, (Tcl_Size)strcspn(line.bytes, " \n")}, "%", &id)) {
        line_reader_unexpected(reader, what, line);
    }
    enter_task(reader, id);
    return id;
}

static Value read_kept(ValueReader *values, ArchivePart part)
{
    LineReader *const reader = values->reader;
    Keeper keeper = {.values = values,
                     .reader = reader,
                     .unkept = reader->at,
                     .pieces = list_of(0, NULL),
                     .frames = list_of(0, NULL),
                     .functions = list_of(0, NULL)};
    const bool is_suspended = part == ARCHIVE_SUSPENDED;
    if (is_suspended) {
        keep_suspended_head(&keeper);
    } else {
        keeper.id = keep_interrupted_head(reader);
    }
    keep_frames(&keeper);
    keep_text(&keeper);
    job_warn(reader->job, "task %" PRId64 " was saved while %s and cannot be resumed here; %s",
             keeper.id, is_suspended ? "suspended" : "interrupted",
             keeper.is_outdated ? "nor can it be saved again" : "it is kept as it is");
    if (keeper.is_outdated) {
        value_store(&keeper.pieces, list_of(0, NULL));
    }
    return LIST_OF(value_int(keeper.id), keeper.pieces, keeper.frames, keeper.functions);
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
        return read_kept(values, part);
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
    if (!is_toast(reader) || reader->world->format == FORMAT_TOAST) {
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
