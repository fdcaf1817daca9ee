#include "vm/frame.h"

#include "value/list.h"
#include "vm/stack.h"

Frame *stack_make_frame(Task *task, Register capacity)
{
    Frame **const link = task->frame == NULL ? &task->bottom : &task->frame->deeper;
    Frame *const deeper = *link == NULL ? NULL : (*link)->deeper;
    Frame *const frame = *link = memory_resize(*link, sizeof *frame + (size_t)capacity);
    frame->deeper = deeper;
    frame->spares = task->meter.spares;
    frame->capacity = capacity;
    for (Register reg = 0; reg < capacity; reg += REGISTER_SIZE) {
        *frame_register(frame, reg) = VALUE_NONE;
    }
    meter_note(&task->meter, sizeof *frame + (size_t)capacity);
    return frame;
}

/* A verb starts with its caller's `dobj` and the rest, though only some callers have a register for
 * them. */
static BORROWED Value command_word(const Task *task, Frame *frame, Predefined variable)
{
    while (frame->definition != NULL && frame->caller != NULL) {
        frame = frame->caller;
        if (frame->program->predefined[variable] != NO_REGISTER) {
            return *frame_register(frame, frame->program->predefined[variable]);
        }
    }
    if (frame->caller == NULL && task->command.type == TYPE_LIST) {
        return task->command.list->items[variable - PREDEFINED_ARGSTR];
    }
    return variable == PREDEFINED_DOBJ || variable == PREDEFINED_IOBJ
               ? value_obj(NOTHING)
               : task->meter.commons->empty_string;
}

/* A waif's verb is found by a name with a colon, which `verb` does not show. */
static Value verb_variable(const Frame *frame)
{
    const char *const name = text_bytes(frame->verb.text);
    return frame->receiver.type == TYPE_WAIF && name[0] == ':' ? text_from_c(name + 1)
                                                               : value_retain(frame->verb);
}

static ALWAYS_INLINE Value initial_value(const Task *task, Frame *frame, Predefined variable)
{
    static const Type types[] = {[PREDEFINED_NUM] = TYPE_INT,     [PREDEFINED_INT] = TYPE_INT,
                                 [PREDEFINED_OBJ] = TYPE_OBJ,     [PREDEFINED_STR] = TYPE_STR,
                                 [PREDEFINED_LIST] = TYPE_LIST,   [PREDEFINED_ERR] = TYPE_ERR,
                                 [PREDEFINED_FLOAT] = TYPE_FLOAT, [PREDEFINED_MAP] = TYPE_MAP,
                                 [PREDEFINED_ANON] = TYPE_ANON,   [PREDEFINED_WAIF] = TYPE_WAIF,
                                 [PREDEFINED_BOOL] = TYPE_BOOL};
    switch (variable) {
    case PREDEFINED_PLAYER:
        return value_obj(frame->player);
    case PREDEFINED_THIS:
        return value_retain(frame->receiver);
    case PREDEFINED_CALLER:
        return value_retain(frame->caller == NULL ? task->caller : frame->caller->receiver);
    case PREDEFINED_VERB:
        return verb_variable(frame);
    case PREDEFINED_ARGS:
        return value_retain(task->meter.commons->empty_list);
    case PREDEFINED_ARGSTR:
    case PREDEFINED_DOBJ:
    case PREDEFINED_DOBJSTR:
    case PREDEFINED_PREPSTR:
    case PREDEFINED_IOBJ:
    case PREDEFINED_IOBJSTR:
        return value_retain(command_word(task, frame, variable));
    case PREDEFINED_TRUE:
    case PREDEFINED_FALSE:
        return value_bool(variable == PREDEFINED_TRUE);
    default:
        return value_int(type_number(types[variable]));
    }
}

Value frame_initial_value(const Task *task, Frame *frame, Predefined variable)
{
    return initial_value(task, frame, variable);
}

void stack_preset_others(const Task *task, Frame *frame)
{
    const Program *const program = frame->program;
    for (Tcl_Size i = 0; i < program->presets.count; i++) {
        const Preset preset = program->presets.items[i];
        if (preset.variable != PREDEFINED_THIS && preset.variable != PREDEFINED_ARGS) {
            value_put(frame_register(frame, preset.target),
                      initial_value(task, frame, preset.variable));
        }
    }
}

Frame *frame_push_eval(Task *task, Program *program, ObjectId player, ObjectId programmer)
{
    Frame *const frame = stack_push(task, program);
    frame->definition = NULL;
    frame->receiver = value_obj(NOTHING);
    frame->verb = value_retain(task->meter.commons->empty_string);
    frame->player = player;
    frame->programmer = programmer;
    frame->definer = NOTHING;
    stack_enter(task, frame, value_retain(task->meter.commons->empty_list));
    return frame;
}

Frame *frame_push_verb(Task *task, FoundVerb found, TAKEN Value receiver, Value name,
                       TAKEN Value args, ObjectId player)
{
    return stack_push_verb(task, found, receiver, name, args, player);
}

void frame_pop(Task *task)
{
    if (UNLIKELY(task->machine->is_observed)) {
        hooks_leaving(task);
    }
    if (task->frame->then != NULL) {
        frame_release(task->frame, task->frame->state);
    }
    stack_pop(task, task->frame);
}

Frame *frame_push_copy(Task *task, const Frame *original)
{
    Frame *const frame = stack_push(task, original->program);
    frame->definition = original->definition == NULL ? NULL : verb_retain(original->definition);
    frame->receiver = value_retain(original->receiver);
    frame->verb = value_retain(original->verb);
    frame->player = original->player;
    frame->programmer = original->programmer;
    frame->definer = original->definer;
    for (Tcl_Size i = 0; i < frame->program->variables.count; i++) {
        frame->registers[i] = value_retain(original->registers[i]);
    }
    return frame;
}

Value frame_verb_names(const Frame *frame)
{
    return frame->definition == NULL ? text_from_c("Input to EVAL")
                                     : value_retain(frame->definition->names);
}

Value frame_variables(const Task *task, Frame *frame, Predefined end)
{
    const Program *const program = frame->program;
    const Names *const names = &program->variable_names;
    ARRAY(Value) pairs = {0};
    for (int i = 0; i < (int)end; i++) {
        const char *const name = predefined_name((Predefined)i);
        if (names_find(names, name, (Tcl_Size)strlen(name)) == NAME_ABSENT) {
            ARRAY_PUSH(pairs,
                       LIST_OF(text_from_c(name), frame_initial_value(task, frame, (Predefined)i)));
        }
    }
    for (Tcl_Size i = 0; i < names->entries.count; i++) {
        const Value pair[] = {text_from_c(names->entries.items[i].spelling),
                              value_retain(frame->registers[i])};
        ARRAY_PUSH(pairs, list_of(pair[1].type == TYPE_NONE ? 1 : 2, pair));
    }
    const Value list = list_of(pairs.count, pairs.items);
    free(pairs.items);
    return list;
}
