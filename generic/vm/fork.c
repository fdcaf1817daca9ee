#include "vm/fork.h"

#include "value/list.h"

bool fork_parse_delay(Meter *meter, Value delay, double *seconds)
{
    static const Type numbers[] = {TYPE_INT, TYPE_FLOAT, TYPE_NONE};
    if (delay.type != TYPE_INT && delay.type != TYPE_FLOAT) {
        return REFUSE_MISMATCH(meter, numbers, delay, "a delay cannot be %t", delay);
    }
    *seconds = delay.type == TYPE_INT ? (double)delay.integer : delay.real;
    return *seconds >= 0.0 || REFUSE(meter, E_INVARG, "the delay %v is negative", delay);
}

static Task *new_fork(Task *parent, const Instruction *at)
{
    Frame *const frame = parent->frame;
    Task *const child = task_new(parent->machine);
    const Register variable = frame->program->forks.items[at->c].variable;
    if (variable != NO_REGISTER) {
        value_store(frame_register(frame, variable), value_int(child->id));
    }
    Value words[PREDEFINED_IOBJSTR - PREDEFINED_ARGSTR + 1];
    for (int i = 0; i < COUNT_OF(words); i++) {
        words[i] = frame_initial_value(parent, frame, (Predefined)(PREDEFINED_ARGSTR + i));
    }
    child->command = list_of(COUNT_OF(words), words);
    child->caller = frame_initial_value(parent, frame, PREDEFINED_CALLER);
    frame_land(frame_push_copy(child, frame),
               (Landing){(Tcl_Size)(at + 1 - frame->program->code.items), frame->mark});
    meter_note(&parent->meter, sizeof(Frame) + (size_t)frame->capacity);
    return child;
}

Flow fork_instruction(Task *task, const Instruction *at)
{
    Frame *const frame = task->frame;
    const ServerInterface *const server = task->machine->server_interface;
    double seconds = 0.0;
    const bool may_fork = fork_parse_delay(&task->meter, *frame_register(frame, at->b), &seconds) &&
                          server->may_queue(task);
    frame_use_up(frame, at->b);
    if (!may_fork) {
        return FLOW_FAULT;
    }
    server->queue_fork(new_fork(task, at), machine_now(task->machine) + seconds);
    frame->at += at->a;
    frame->mark -= instruction_extra(at);
    return FLOW_RUN;
}
