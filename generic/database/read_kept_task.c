#include "database/read_kept_task.h"

#include "database/read_frames.h"
#include "database/waiting_line.h"
#include "syntax/lexer.h"
#include "value/map.h"

enum {
    /* The servers keep these two on a frame's stack. Each is followed by a number. */
    STACK_CATCH = 7,
    STACK_FINALLY = 8,
    STACK_ITERATOR = 11 /* this one is followed by a value */
};

typedef struct {
    ValueReader *values;
    LineReader *reader;
    int64_t unkept; /* an offset in the file */
    Value pieces, frames, functions;
    int64_t id, start;
    bool is_outdated;   /* its place is in bytecode that ToastStunt no longer makes */
    WaitingPlace place; /* of the last frame that was read */
} Keeper;

static void keep_text(Keeper *keeper)
{
    LineReader *const reader = keeper->reader;
    if (keeper->unkept < line_reader_offset(reader)) {
        line_reader_append(reader, &keeper->pieces, line_reader_text_since(reader, keeper->unkept));
    }
    keeper->unkept = line_reader_offset(reader);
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
    if (!world_is_lambda(reader->world) && line_matches(line_reader_peek(reader), "%", &type) &&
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
    keeper->unkept = line_reader_offset(reader);
    return value;
}

static Value take_variable(void *keeper)
{
    return take_value(keeper);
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
    if (!world_is_lambda(reader->world) && reader->world->format < FORMAT_TOAST &&
        line_matches(line, "bf_move data: what = %, where = %", numbers)) {
        line_reader_append(reader, &keeper->pieces, text_from_bytes(line.bytes, line.size));
        add_text(keeper, ", position = 0\n");
        keeper->unkept = line_reader_offset(reader);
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
                               ? frame_location_of(reader, take_value(keeper))
                               : VALUE_NONE;
    if (line_reader_has(reader, FORMAT_WITH_THREADS)) {
        read_integer(reader, "the thread mode");
    }
    keep_text(keeper);
    read_frame_numbers(reader, numbers);
    if (!world_is_lambda(reader->world) && !line_reader_has(reader, FORMAT_WITH_THREADS)) {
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
    keeper->is_outdated |= !world_is_lambda(reader->world) &&
                           !line_reader_has(reader, FORMAT_WITH_ITERATORS) &&
                           has_list_loop(text_bytes(fields[FORK_SOURCE].text));
    fields[FORK_VARIABLES] = read_frame_variables(reader, take_variable, keeper);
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
    } else if (!world_is_lambda(reader->world)) {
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
    line_reader_enter_task(reader, numbers[1]);
    if (has_value) {
        line_reader_unread_word(reader, line);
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
    line_reader_enter_task(reader, id);
    return id;
}

Value read_kept_task(ValueReader *values, ArchivePart part)
{
    LineReader *const reader = values->reader;
    Keeper keeper = {.values = values,
                     .reader = reader,
                     .unkept = line_reader_offset(reader),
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
