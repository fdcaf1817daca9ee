#include "compile/program.h"

#include "value/list.h"
#include "value/text.h"

enum {
    BLOCK_OVERHEAD = 16 /* what an allocator adds to a block */
};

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

static size_t block_bytes(Tcl_Size count, size_t item_size)
{
    return count == 0 ? 0 : (size_t)count * item_size + BLOCK_OVERHEAD;
}

static size_t constant_bytes(Value constant)
{
    if (constant.type == TYPE_STR) {
        return sizeof(Tcl_Obj) + block_bytes(text_size(constant.text) + 1, 1);
    }
    if (constant.type != TYPE_LIST) {
        return 0;
    }
    size_t bytes = sizeof(List) + block_bytes(constant.list->length, sizeof(Value));
    for (Tcl_Size i = 0; i < constant.list->length; i++) {
        bytes += constant_bytes(list_at(constant.list, i));
    }
    return bytes;
}

static size_t names_bytes(const Names *names)
{
    size_t bytes = block_bytes(names->entries.capacity, sizeof(NameEntry)) +
                   block_bytes((Tcl_Size)names->mask, sizeof *names->buckets);
    for (Tcl_Size i = 0; i < names->entries.count; i++) {
        bytes += block_bytes(names->entries.items[i].size + 1, 1);
    }
    return bytes;
}

static void *trimmed(Program *program, void *items, Tcl_Size count, size_t item_size)
{
    program->bytes += block_bytes(count, item_size);
    return count == 0 ? items : memory_resize(items, (size_t)count * item_size);
}

#define TRIM(program, array)           \
    ((array).capacity = (array).count, \
     (array).items = trimmed(program, (array).items, (array).count, sizeof *(array).items))

void program_finish(Program *program)
{
    program->bytes = block_bytes(1, sizeof *program) + names_bytes(&program->variable_names) +
                     names_bytes(&program->host_functions);
    TRIM(program, program->code);
    TRIM(program, program->constants);
    TRIM(program, program->presets);
    TRIM(program, program->members);
    TRIM(program, program->origins);
    TRIM(program, program->handlers);
    TRIM(program, program->scatters);
    TRIM(program, program->forks);
    TRIM(program, program->variables);
    for (Tcl_Size i = 0; i < program->constants.count; i++) {
        program->bytes += constant_bytes(program->constants.items[i]);
    }
    for (Tcl_Size i = 0; i < program->members.count; i++) {
        program->bytes += constant_bytes(program->members.items[i].name);
    }
    for (Tcl_Size i = 0; i < program->handlers.count; i++) {
        program->bytes += constant_bytes(program->handlers.items[i].codes);
    }
    for (Tcl_Size i = 0; i < program->scatters.count; i++) {
        program->bytes += block_bytes(program->scatters.items[i].count, sizeof(ScatterTarget));
    }
}

size_t program_bytes(const Program *program)
{
    return program->bytes;
}
