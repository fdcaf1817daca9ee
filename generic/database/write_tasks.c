#include "database/write_tasks.h"

#include "database/lambda_syntax.h"
#include "database/saved_code.h"

typedef void TaskWriter(ValueWriter *values, const List *task);

static bool is_toast(const LineWriter *writer)
{
    return writer->format == FORMAT_TOAST;
}

/* What the servers write for a task of their own. */
static Value new_residue(const Value *fields)
{
    const Value this_ = fields[FORK_THIS];
    const Value location =
        fields[FORK_LOCATION].type == TYPE_OBJ ? fields[FORK_LOCATION] : value_obj(NOTHING);
    const Value residue[RESIDUE_COUNT] = {
        [RESIDUE_PREDATES_MAPS] = value_int(0),
        [RESIDUE_THREADED] = value_int(1),
        [RESIDUE_RECEIVER] = this_.type == TYPE_OBJ    ? this_
                             : this_.type == TYPE_ANON ? value_obj(NOTHING)
                                                       : location,
        [RESIDUE_VALUE] = value_int(-111),
        [RESIDUE_NUMBERS] = LIST_OF(value_int(0), value_int(-7), value_int(-8), value_int(-9),
                                    value_int(-10), value_int(location.integer)),
        [RESIDUE_LINES] = LIST_OF(text_from_c("No"), text_from_c("More"), text_from_c("Parse"),
                                  text_from_c("Infos")),
    };
    return list_of(RESIDUE_COUNT, residue);
}

/* LambdaMOO has no use for `true` and `false`, and could not read them. */
static bool is_left_out(const LineWriter *writer, const List *variable)
{
    return !is_toast(writer) && variable->length > 1 && list_at(variable, 1).type == TYPE_BOOL &&
           lambda_syntax_is_toast_variable(list_at(variable, 0).text);
}

static void write_variables(ValueWriter *values, const List *variables)
{
    LineWriter *const writer = values->writer;
    Tcl_Size count = 0;
    for (Tcl_Size i = 0; i < variables->length; i++) {
        count += !is_left_out(writer, variables->items[i].list);
    }
    write_number(writer, count, " variables\n");
    for (Tcl_Size i = 0; i < variables->length; i++) {
        const List *const variable = variables->items[i].list;
        if (!is_left_out(writer, variable)) {
            write_text(writer, list_at(variable, 0).text);
            write_value(values, variable->length > 1 ? list_at(variable, 1) : VALUE_NONE);
        }
    }
}

static void write_frame(ValueWriter *values, const Value *fields, const Value *residue)
{
    LineWriter *const writer = values->writer;
    const Value *const unused = residue[RESIDUE_NUMBERS].list->items;
    write_value(values, residue[RESIDUE_VALUE]);
    if (is_toast(writer)) {
        write_value(values, fields[FORK_THIS]);
        write_value(values, fields[FORK_LOCATION]);
        write_integer(writer, residue[RESIDUE_THREADED].integer);
    } else if (fields[FORK_THIS].type != TYPE_OBJ || fields[FORK_LOCATION].type != TYPE_OBJ) {
        line_writer_refuse(writer, "a `this' that is not an object");
    }
    const Value numbers[] = {residue[RESIDUE_RECEIVER],
                             unused[1],
                             unused[2],
                             fields[FORK_PLAYER],
                             unused[3],
                             fields[FORK_PROGRAMMER],
                             is_toast(writer) ? unused[5] : fields[FORK_LOCATION],
                             unused[4]};
    for (Tcl_Size i = 0; i < COUNT_OF(numbers); i++) {
        write_number(writer, numbers[i].integer, " ");
    }
    write_integer(writer, fields[FORK_DEBUG].integer);
    for (Tcl_Size i = 0; i < residue[RESIDUE_LINES].list->length; i++) {
        write_text(writer, residue[RESIDUE_LINES].list->items[i].text);
    }
    write_text(writer, fields[FORK_VERB].text);
    write_text(writer, fields[FORK_NAMES].text);
}

static void write_forked(ValueWriter *values, const List *task)
{
    LineWriter *const writer = values->writer;
    const Value *const fields = task->items;
    const Value residue =
        task->length > FORK_RESIDUE ? value_retain(fields[FORK_RESIDUE]) : new_residue(fields);
    write_number(writer, residue.list->items[RESIDUE_NUMBERS].list->items[0].integer, " ");
    write_number(writer, fields[FORK_LINE].integer, " ");
    write_number(writer, fields[FORK_START].integer, " ");
    write_integer(writer, fields[FORK_ID].integer);
    write_frame(values, fields, residue.list->items);
    saved_code_check_fork(writer, task);
    write_variables(values, fields[FORK_VARIABLES].list);
    write_code(writer, fields[FORK_SOURCE].text);
    value_release(residue);
}

static void write_kept(ValueWriter *values, const List *task)
{
    LineWriter *const writer = values->writer;
    const List *const pieces = task->items[KEPT_PIECES].list;
    if (writer->format != writer->world->format) {
        line_writer_fail(writer, "is in the middle of a server's bytecode, and fits only format %d",
                         writer->world->format);
    } else if (pieces->length == 0) {
        line_writer_fail(
            writer, "is in the middle of a server's bytecode for loops, which has changed since");
    }
    for (Tcl_Size i = 0; i < pieces->length && line_writer_is_ok(writer); i++) {
        if (pieces->items[i].type == TYPE_STR) {
            write_lines(writer, pieces->items[i].text);
        } else {
            write_value(values, pieces->items[i].list->items[0]);
        }
    }
}

/* Either kind of task begins with its id. */
static void write_task(ValueWriter *values, TaskWriter *write, const List *task)
{
    values->writer->subject = (DbSubject){.lead = "task ", .number = task->items[0].integer};
    values->place = archive_task_place(task->items[0].integer);
    write(values, task);
}

/* Nobody can mend a task as they can a property, so one that does not fit must not stop a save. */
static bool rehearse(const ValueWriter *values, TaskWriter *write, const List *task)
{
    const LineWriter *const real = values->writer;
    DbJob job;
    job_init(&job);
    job.encoding = real->job->encoding;
    job.is_rescue = real->job->is_rescue;
    LineWriter writer = {.job = &job, .world = real->world, .format = real->format};
    ValueWriter trial;
    value_writer_init(&trial, &writer, values->definers);
    write_task(&trial, write, task);
    value_writer_free(&trial);
    const bool fits = !job.has_failed;
    if (!fits) {
        job_warn(real->job, "not saved: %s", text_bytes(job.problem.text));
    }
    job.encoding = NULL;
    job_free(&job);
    return fits;
}

static void write_task_list(ValueWriter *values, ArchivePart part, const char *heading,
                            Value *unsaved)
{
    LineWriter *const writer = values->writer;
    TaskWriter *const write = part == ARCHIVE_FORKED ? write_forked : write_kept;
    const List *const tasks = line_writer_archive(writer, part).list;
    ARRAY(const List *) fitting = {0};
    Meter meter;
    meter_init_unlimited(&meter, writer->world->commons);
    for (Tcl_Size i = 0; i < tasks->length && line_writer_is_ok(writer); i++) {
        const List *const task = tasks->items[i].list;
        if (rehearse(values, write, task)) {
            ARRAY_PUSH(fitting, task);
        } else if (!list_append(&meter, unsaved, task->items[0])) {
            job_fail(writer->job, 0, "there is not enough memory");
        }
    }
    fault_clear(&meter.fault);
    if (is_toast(writer) || part != ARCHIVE_INTERRUPTED) {
        write_number(writer, fitting.count, heading);
    }
    for (Tcl_Size i = 0; i < fitting.count; i++) {
        write_task(values, write, fitting.items[i]);
    }
    free(fitting.items);
}

static void write_finalizing(ValueWriter *values)
{
    LineWriter *const writer = values->writer;
    const List *const pending = line_writer_archive(writer, ARCHIVE_FINALIZING).list;
    if (!is_toast(writer)) {
        if (pending->length > 0) {
            job_warn(writer->job, "not saved: format 4 has no values pending finalization");
        }
        return;
    }
    write_number(writer, pending->length, " values pending finalization\n");
    values->place = archive_task_place(0);
    for (Tcl_Size i = 0; i < pending->length; i++) {
        writer->subject =
            (DbSubject){.lead = "the value pending finalization number ", .number = i + 1};
        write_value(values, pending->items[i]);
    }
}

static void write_clocks(LineWriter *writer)
{
    const List *const clocks = line_writer_archive(writer, ARCHIVE_CLOCKS).list;
    write_number(writer, clocks->length, " clocks\n");
    for (Tcl_Size i = 0; i < clocks->length; i++) {
        writer->subject = (DbSubject){.lead = "clock ", .number = i + 1};
        write_text(writer, clocks->items[i].text);
    }
}

static void write_connections(LineWriter *writer)
{
    const List *const connections = line_writer_archive(writer, ARCHIVE_CONNECTIONS).list;
    const int64_t style = writer->format == writer->world->format
                              ? line_writer_archive(writer, ARCHIVE_CONNECTION_STYLE).integer
                              : CONNECTIONS_WITH_LISTENERS;
    if (style == CONNECTIONS_ABSENT && connections->length == 0) {
        return;
    }
    const bool is_plain = style == CONNECTIONS_PLAIN;
    write_number(writer, connections->length,
                 is_plain ? " active connections\n" : " active connections with listeners\n");
    for (Tcl_Size i = 0; i < connections->length; i++) {
        const Value *const pair = connections->items[i].list->items;
        writer->subject = (DbSubject){.lead = "the connection of #", .number = pair[0].integer};
        write_number(writer, pair[0].integer, is_plain ? "\n" : " ");
        if (!is_plain) {
            write_integer(writer, pair[1].integer);
        }
    }
}

Value write_tasks(ValueWriter *values)
{
    Value unsaved = list_of(0, NULL);
    write_finalizing(values);
    write_clocks(values->writer);
    write_task_list(values, ARCHIVE_FORKED, " queued tasks\n", &unsaved);
    write_task_list(values, ARCHIVE_SUSPENDED, " suspended tasks\n", &unsaved);
    write_task_list(values, ARCHIVE_INTERRUPTED, " interrupted tasks\n", &unsaved);
    write_connections(values->writer);
    return unsaved;
}
