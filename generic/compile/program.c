#include "compile/program.h"

void program_free(Program *program)
{
    for (Tcl_Size i = 0; i < program->constants.count; i++) {
        value_release(program->constants.items[i]);
    }
    for (Tcl_Size i = 0; i < program->members.count; i++) {
        value_release(program->members.items[i].name);
        value_release(program->members.items[i].witness);
    }
    for (Tcl_Size i = 0; i < program->handlers.count; i++) {
        value_release(program->handlers.items[i].codes);
    }
    for (Tcl_Size i = 0; i < program->scatters.count; i++) {
        free(program->scatters.items[i].targets);
    }
    free(program->code.items);
    free(program->constants.items);
    free(program->presets.items);
    free(program->members.items);
    free(program->origins.items);
    free(program->handlers.items);
    free(program->scatters.items);
    free(program->forks.items);
    free(program->variables.items);
    names_free(&program->variable_names);
    names_free(&program->host_functions);
    value_release(program->source);
    free(program);
}

size_t program_bytes(const Program *program)
{
    return sizeof *program + (size_t)program->code.count * (sizeof(Instruction) + sizeof(Origin));
}
