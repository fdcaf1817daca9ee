#include "vm/frame.h"

#include "vm/task.h"

static Frame *push(Task *task, Program *program)
{
    Frame **const link = task->frame == NULL ? &task->bottom : &task->frame->spare;
    Frame *frame = *link;
    if (UNLIKELY(frame == NULL || frame->capacity < program->register_bytes)) {
        Frame *const spare = frame == NULL ? NULL : frame->spare;
        frame = *link = memory_resize(frame, sizeof *frame + (size_t)program->register_bytes);
        frame->spare = spare;
        frame->capacity = program->register_bytes;
    }
    for (Register reg = 0; reg < program->register_bytes; reg += REGISTER_SIZE) {
        frame_register(frame, reg)->type = TYPE_NONE;
    }
    frame->caller = task->frame;
    frame->program = program_retain(program);
    frame->at = program->code.items;
    frame->mark = 0;
    task->frame = frame;
    task->depth++;
    return frame;
}

static BORROWED Value preset_value(const Task *task, const Frame *frame, Predefined variable)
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
    case PREDEFINED_CALLER:
    case PREDEFINED_DOBJ:
    case PREDEFINED_IOBJ:
        return value_obj(NOTHING);
    case PREDEFINED_ARGS:
        return task->meter.commons->empty_list;
    case PREDEFINED_VERB:
    case PREDEFINED_ARGSTR:
    case PREDEFINED_DOBJSTR:
    case PREDEFINED_PREPSTR:
    case PREDEFINED_IOBJSTR:
        return task->meter.commons->empty_string;
    case PREDEFINED_TRUE:
    case PREDEFINED_FALSE:
        return value_bool(variable == PREDEFINED_TRUE);
    default:
        return value_int(type_number(types[variable]));
    }
}

Frame *frame_push_eval(Task *task, Program *program, ObjectId player, ObjectId programmer)
{
    Frame *const frame = push(task, program);
    frame->receiver = value_obj(NOTHING);
    frame->verb = value_retain(task->meter.commons->empty_string);
    frame->player = player;
    frame->programmer = programmer;
    frame->definer = NOTHING;
    for (Tcl_Size i = 0; i < program->presets.count; i++) {
        const Preset preset = program->presets.items[i];
        *frame_register(frame, preset.target) =
            value_retain(preset_value(task, frame, preset.variable));
    }
    return frame;
}

void frame_pop(Task *task)
{
    Frame *const frame = task->frame;
    frame_clear(frame, 0, frame->program->register_bytes);
    value_release(frame->receiver);
    value_release(frame->verb);
    program_release(frame->program);
    task->frame = frame->caller;
    task->depth--;
}
