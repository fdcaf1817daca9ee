#include "vm/compile_source.h"

#include "compile/compile.h"
#include "syntax/parse.h"
#include "value/text.h"
#include "world/verb_code.h"

/* About what a dense source takes as a tree. */
enum {
    BYTES_PER_SOURCE_BYTE = 24
};

Value compile_source(Machine *machine, Meter *meter, Value source, Program **program)
{
    const ParseOptions options = {.functions = &machine->runtime->functions,
                                  .host_functions = &machine->host_names,
                                  .obeys_servers = program == NULL};
    Tree tree;
    parse_program(&tree, text_bytes(source.text), &options);
    machine->world->work += text_size(source.text);
    bool has_room = !tree.is_starved;
    if (program != NULL && tree.errors.count == 0) {
        *program = compile_tree(&tree, source, true);
        has_room = *program != NULL;
    }
    const Value complaints =
        has_room || meter_out_of_memory(meter) ? verb_code_complaints(&tree) : VALUE_FAILED;
    tree_free(&tree);
    return complaints;
}

bool compile_source_fits(Meter *meter, Value source)
{
    const Tcl_Size size = source.type == TYPE_STR ? text_size(source.text) : 0;
    return size > SOURCE_LIMIT || meter_charge(meter, (size_t)size * BYTES_PER_SOURCE_BYTE);
}
