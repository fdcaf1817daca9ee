#include "vm/compile_source.h"

#include "compile/compile.h"
#include "syntax/parse.h"
#include "value/text.h"
#include "vm/eval_cache.h"
#include "world/verb_code.h"

/* About what a dense source takes as a tree. */
enum {
    BYTES_PER_SOURCE_BYTE = 24
};

static Value compile_afresh(Machine *machine, Meter *meter, Value source, Program **program)
{
    const ParseOptions options = {.functions = &machine->runtime->functions,
                                  .host_functions = &machine->host_names,
                                  .meter = meter,
                                  .obeys_servers = program == NULL};
    Tree tree;
    parse_program(&tree, text_bytes(source.text), &options);
    bool has_room = !tree.is_starved;
    if (program != NULL && tree.errors.count == 0) {
        *program = compile_tree(&tree, source, true);
        has_room = *program != NULL;
    }
    Value complaints = VALUE_FAILED;
    if (!has_room) {
        meter_out_of_memory(meter);
    } else if (tree.errors.count > 0) {
        complaints = verb_code_complaints(&tree);
    } else {
        complaints = value_retain(meter->commons->empty_list);
    }
    tree_free(&tree);
    return complaints;
}

Value compile_source(Machine *machine, Meter *meter, Value source, Program **program)
{
    machine->world->work += text_size(source.text);
    bool is_wanted = false;
    if (program != NULL && (*program = eval_cache_find(machine, source.text, &is_wanted)) != NULL) {
        return value_retain(meter->commons->empty_list);
    }
    const Value complaints = compile_afresh(machine, meter, source, program);
    if (is_wanted && *program != NULL) {
        eval_cache_keep(machine, *program);
    }
    return complaints;
}

bool compile_source_fits(Meter *meter, Value source)
{
    const Tcl_Size size = source.type == TYPE_STR ? text_size(source.text) : 0;
    return size > SOURCE_LIMIT || meter_charge(meter, (size_t)size * BYTES_PER_SOURCE_BYTE);
}
