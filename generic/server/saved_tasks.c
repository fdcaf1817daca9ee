#include "server/saved_tasks.h"

#include "compile/compile.h"
#include "database/archive.h"
#include "server/run_task.h"
#include "server/waiting.h"
#include "syntax/listing.h"
#include "syntax/parse.h"
#include "value/list.h"
#include "value/map.h"
#include "value/print.h"
#include "world/anonymous.h"

#include <math.h>

/* A verb that belongs to no object, for the body of a saved task; NULL if that does not compile. */
static Verb *new_body(Machine *machine, const List *fields)
{
    const Value *const field = fields->items;
    const ParseOptions options = {
        .functions = &machine->runtime->functions,
        .allows_any_function = true,
        .is_stored = true,
        .predates_maps = fields->length > FORK_RESIDUE &&
                         value_is_true(field[FORK_RESIDUE].list->items[RESIDUE_PREDATES_MAPS]),
        .lines_before = field[FORK_LINE].integer > 0 && field[FORK_LINE].integer < SOURCE_LIMIT
                            ? (Tcl_Size)field[FORK_LINE].integer - 1
                            : 0};
    Verb *verb = NULL;
    Tree tree;
    parse_program(&tree, text_bytes(field[FORK_SOURCE].text), &options);
    Program *const program = tree.errors.count > 0 ? NULL
                                                   : compile_tree(&tree, field[FORK_SOURCE],
                                                                  field[FORK_DEBUG].integer != 0);
    if (program != NULL) {
        verb = memory_new(sizeof *verb);
        *verb = (Verb){.references = 1,
                       .owner = field[FORK_PROGRAMMER].integer,
                       .names = value_retain(field[FORK_NAMES]),
                       .source = value_retain(field[FORK_SOURCE]),
                       .predates_maps = options.predates_maps,
                       .program = program};
    }
    tree_free(&tree);
    return verb;
}

static void restore_variables(Task *task, const List *variables)
{
    Value words[PREDEFINED_IOBJSTR - PREDEFINED_ARGSTR + 1];
    for (int i = 0; i < COUNT_OF(words); i++) {
        words[i] = frame_initial_value(task, task->frame, (Predefined)(PREDEFINED_ARGSTR + i));
    }
    for (Tcl_Size i = 0; i < variables->length; i++) {
        const List *const pair = variables->items[i].list;
        Tcl_Obj *const name = pair->items[0].text;
        const Tcl_Size variable =
            names_find(&task->frame->program->variable_names, text_bytes(name), text_size(name));
        if (pair->length > 1 && variable != NAME_ABSENT) {
            value_store(frame_variable(task->frame, variable), value_retain(pair->items[1]));
        }
        for (int j = 0; pair->length > 1 && j < COUNT_OF(words); j++) {
            if (text_is_word(name->bytes, name->length,
                             predefined_name((Predefined)(PREDEFINED_ARGSTR + j)))) {
                value_store(&words[j], value_retain(pair->items[1]));
            }
        }
    }
    task->command = list_of(COUNT_OF(words), words);
}

/* An anonymous object has no heirs, so its verbs run on nothing else. */
static ObjectId definer_of(const World *world, const Value *field)
{
    const Value location = field[FORK_LOCATION];
    if (location.type == TYPE_OBJ) {
        return id_is_anonymous(location.integer) ? NOTHING : location.integer;
    }
    const Object *const object = world_object_of(world, location);
    return object != NULL && object == world_object_of(world, field[FORK_THIS]) ? object->id
                                                                                : NOTHING;
}

static bool release(Machine *machine, Value saved)
{
    const Value *const field = saved.list->items;
    Verb *const body = new_body(machine, saved.list);
    if (body == NULL) {
        return false;
    }
    Task *const task = task_new(machine);
    task->id = queue_find(&machine->server->queue, field[FORK_ID].integer) == NULL
                   ? field[FORK_ID].integer
                   : task->id;
    frame_push_verb(task, (FoundVerb){body, definer_of(machine->world, field)},
                    value_retain(field[FORK_THIS]), field[FORK_VERB], list_of(0, NULL),
                    field[FORK_PLAYER].integer);
    verb_release(body);
    restore_variables(task, field[FORK_VARIABLES].list);
    waiting_add_fork(task, (double)field[FORK_START].integer);
    task->waiting->saved = value_retain(saved);
    return true;
}

/* A task that does not compile stays in the archive, to be saved again. */
static void release_all(Machine *machine, const List *forked)
{
    ARRAY(Value) kept = {0};
    for (Tcl_Size i = 0; i < forked->length; i++) {
        if (!release(machine, forked->items[i])) {
            ARRAY_PUSH(kept, forked->items[i]);
        }
    }
    archive_set(machine->world, ARCHIVE_FORKED, list_copy_of(kept.count, kept.items));
    for (Tcl_Size i = 0; i < kept.count; i++) {
        machine_log(machine, text_from_obj(Tcl_ObjPrintf(
                                 "the saved task %s does not compile, and will not run",
                                 print_digits(kept.items[i].list->items[FORK_ID].integer).text)));
    }
    free(kept.items);
}

void saved_tasks_reserve_ids(Machine *machine)
{
    const Value archive = machine->world->archive;
    Meter meter;
    meter_init_unlimited(&meter, &machine->runtime->commons);
    for (int part = ARCHIVE_FORKED; archive.type == TYPE_LIST && part <= ARCHIVE_INTERRUPTED;
         part++) {
        const List *const tasks = archive_get(archive, (ArchivePart)part).list;
        for (Tcl_Size i = 0; i < tasks->length; i++) {
            const Value id =
                tasks->items[i].list->items[part == ARCHIVE_FORKED ? (int)FORK_ID : (int)KEPT_ID];
            map_put(&meter, &machine->saved_ids, id, id);
        }
    }
    fault_clear(&meter.fault);
}

static void release_finalizing(World *world, const List *pending)
{
    for (Tcl_Size i = 0; i < pending->length; i++) {
        const Value value = pending->items[i];
        if (value.type == TYPE_WAIF ||
            (value.type == TYPE_ANON && anonymous_object(world, value.anon) != NULL)) {
            world_queue_finalization(world, value);
        }
    }
    archive_set(world, ARCHIVE_FINALIZING, list_of(0, NULL));
    /* The maps that are remembered for their order would keep their members from being let go. */
    if (world->has_waifs) {
        archive_set(world, ARCHIVE_MAP_ORDERS, list_of(0, NULL));
    }
}

void saved_tasks_start(Machine *machine)
{
    if (machine->server->has_started) {
        return;
    }
    machine->server->has_started = true;
    const Value archive = value_retain(machine->world->archive);
    if (archive.type == TYPE_LIST) {
        const List *const connections = archive_get(archive, ARCHIVE_CONNECTIONS).list;
        release_all(machine, archive_get(archive, ARCHIVE_FORKED).list);
        release_finalizing(machine->world, archive_get(archive, ARCHIVE_FINALIZING).list);
        archive_set(machine->world, ARCHIVE_CONNECTIONS, list_of(0, NULL));
        for (Tcl_Size i = 0; i < connections->length; i++) {
            const Value player = connections->items[i].list->items[0];
            run_task_tell_system(machine, player.integer, "user_disconnected", LIST_OF(player));
        }
    }
    value_release(archive);
    run_task_tell_system(machine, NOTHING, "server_started", list_of(0, NULL));
}

int64_t saved_tasks_line_of(const Task *task)
{
    const Frame *const frame = task->frame;
    if (task->waiting->saved.type != TYPE_NONE) {
        return task->waiting->saved.list->items[FORK_LINE].integer;
    }
    return task->state == TASK_FORKED ? program_origin(frame->program, frame->at - 1)->line + 1
                                      : program_origin(frame->program, frame->at)->line;
}

static const Statement *fork_at(const Statement *statements, Tcl_Size offset)
{
    const Statement *found = NULL;
    for (const Statement *statement = statements; statement != NULL && found == NULL;
         statement = statement->next) {
        found = statement->span.start == offset ? statement : fork_at(statement->body, offset);
        for (const Clause *clause = statement->clauses; clause != NULL && found == NULL;
             clause = clause->next) {
            found = fork_at(clause->body, offset);
        }
    }
    return found;
}

static Value body_of(Meter *meter, const Task *task)
{
    const Frame *const frame = task->frame;
    const ParseOptions options = {.functions = &task->machine->runtime->functions,
                                  .allows_any_function = true,
                                  .allows_final_expression = true,
                                  .is_stored = true,
                                  .predates_maps = frame->definition != NULL &&
                                                   frame->definition->predates_maps};
    Tree tree;
    Builder out;
    parse_program(&tree, text_bytes(frame->program->source.text), &options);
    if (tree.is_starved) {
        tree_free(&tree);
        meter_out_of_memory(meter);
        return VALUE_FAILED;
    }
    builder_init(&out, meter);
    const Statement *const fork =
        fork_at(tree.statements, program_origin(frame->program, frame->at - 1)->offset);
    assert(fork != NULL);
    listing_add(
        &(Listing){.tree = &tree, .out = &out, .is_fully_parenthesized = true, .is_faithful = true},
        fork->body);
    tree_free(&tree);
    return builder_finish(&out);
}

Value saved_tasks_record(Meter *meter, const Task *task, int format)
{
    if (task->waiting->saved.type != TYPE_NONE) {
        return value_retain(task->waiting->saved);
    }
    const Frame *const frame = task->frame;
    const Value source = body_of(meter, task);
    if (value_failed(source)) {
        return source;
    }
    return LIST_OF(
        value_int(task->id), value_int((int64_t)fmin(round(task->waiting->wake), LAST_TIME)),
        value_int(saved_tasks_line_of(task)), value_retain(frame->receiver),
        value_obj(frame->player), value_obj(frame->programmer),
        id_is_anonymous(frame->definer) ? value_retain(frame->receiver) : value_obj(frame->definer),
        value_retain(frame->verb), frame_verb_names(frame),
        value_int(frame->program->raises_errors),
        frame_variables(task, task->frame,
                        format == FORMAT_LAMBDA ? PREDEFINED_MAP : PREDEFINED_COUNT),
        source);
}
