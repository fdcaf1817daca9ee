#include "vm/member.h"

Flow member_operate(Task *task, const Instruction *at)
{
    const Value holder = *frame_register(task->frame, at->b);
    if (instruction_opcode(at) == OP_FORK) {
        RAISE(&task->meter, E_QUOTA, "there is no queue to fork a task into");
    } else if (holder.type == TYPE_OBJ) {
        RAISE(&task->meter, E_INVIND, "there is no object %v", holder);
    } else {
        RAISE(&task->meter, E_TYPE, "%t has no properties or verbs", holder);
    }
    return FLOW_FAULT;
}
