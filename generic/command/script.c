#include "command/script.h"

#include "compile/compile.h"
#include "syntax/parse.h"
#include "value/excerpt.h"
#include "value/memory.h"
#include "vm/frame.h"
#include "vm/host_function.h"

#define PROGRAM(script) ((script)->internalRep.twoPtrValue.ptr1)
#define IDENTITY(script) ((script)->internalRep.twoPtrValue.ptr2)

static void free_script(Tcl_Obj *script);
static void duplicate_script(Tcl_Obj *script, Tcl_Obj *copy);

static const Tcl_ObjType script_type = {"moo-program", free_script, duplicate_script, NULL, NULL};

static void cache(Tcl_Obj *script, Program *program, Tcl_Obj *identity)
{
    PROGRAM(script) = program_retain(program);
    IDENTITY(script) = identity;
    Tcl_IncrRefCount(identity);
    script->typePtr = &script_type;
}

static void free_script(Tcl_Obj *script)
{
    Tcl_Obj *const identity = IDENTITY(script);
    program_release(PROGRAM(script));
    Tcl_DecrRefCount(identity);
}

static void duplicate_script(Tcl_Obj *script, Tcl_Obj *copy)
{
    cache(copy, PROGRAM(script), IDENTITY(script));
}

ParseOptions script_options(const Machine *machine, bool is_verb)
{
    return (ParseOptions){.functions = &machine->runtime->functions,
                          .host_functions = &machine->host_names,
                          .allows_final_expression = !is_verb,
                          .obeys_servers = is_verb};
}

int script_out_of_memory(Tcl_Interp *interp)
{
    Meter meter;
    meter_init(&meter, NULL);
    meter_out_of_memory(&meter);
    return fault_to_interp(&meter, interp);
}

int script_parse(Tcl_Interp *interp, Tcl_Obj *source, const ParseOptions *options, Tree *tree)
{
    parse_program(tree, text_bytes(source), options);
    if (tree->errors.count == 0) {
        return TCL_OK;
    }
    if (tree->is_starved) {
        return script_out_of_memory(interp);
    }
    const Diagnostic *const first = &tree->errors.items[0];
    excerpt_syntax_error(interp, tree->source, first->span.start, text_bytes(first->message.text));
    if (tree->limit != LIMIT_NONE && tree->errors.count == 1) {
        Tcl_SetObjErrorCode(interp, fault_new_error_code(&(Fault){.limit = tree->limit}));
    }
    return TCL_ERROR;
}

int script_check_verb(Machine *machine, Tcl_Obj *script)
{
    Tree tree;
    const ParseOptions options = script_options(machine, true);
    const int status = script_parse(machine->runtime->interp, script, &options, &tree);
    tree_free(&tree);
    return status;
}

/* Given a `frame` of the same code, what is unassigned there is not predefined. */
static Program *compile_script(Machine *machine, Tcl_Obj *script, const Frame *frame)
{
    Tcl_Interp *const interp = machine->runtime->interp;
    const ParseOptions options = script_options(machine, false);
    Program *program = NULL;
    Tree tree;
    if (script_parse(interp, script, &options, &tree) == TCL_OK) {
        for (Tcl_Size i = 0; frame != NULL && i < tree.variables.count; i++) {
            if (frame->registers[i].type == TYPE_NONE) {
                tree.variables.items[i].predefined = NOT_PREDEFINED;
            }
        }
        /* A copy, or the script and its program would keep each other alive. */
        const Value source = text_from_bytes(text_bytes(script), text_size(script));
        program = compile_tree(&tree, source, true);
        value_release(source);
        if (program == NULL) {
            script_out_of_memory(interp);
        }
    }
    tree_free(&tree);
    return program;
}

/* It may have been compiled for another world, whose host gave it other functions. */
static bool suits(const Machine *machine, const Program *program)
{
    for (Tcl_Size i = 0; i < program->host_functions.entries.count; i++) {
        if (host_function_find(machine, program->host_functions.entries.items[i].spelling) ==
            NULL) {
            return false;
        }
    }
    return true;
}

Program *script_compile(Machine *machine, Tcl_Obj *script)
{
    Tcl_Obj *const identity = machine->runtime->identity;
    if (script->typePtr == &script_type && IDENTITY(script) == identity &&
        suits(machine, PROGRAM(script))) {
        return program_retain(PROGRAM(script));
    }
    Program *const program = compile_script(machine, script, NULL);
    if (program != NULL) {
        obj_drop_representation(script);
        cache(script, program, identity);
    }
    return program;
}

static bool lacks_predefined(Frame *frame)
{
    for (Tcl_Size i = 0; i < frame->program->presets.count; i++) {
        if (frame_register(frame, frame->program->presets.items[i].target)->type == TYPE_NONE) {
            return true;
        }
    }
    return false;
}

int script_allow_unassigned(Task *task)
{
    Frame *frame = task->bottom;
    if (!lacks_predefined(frame)) {
        return TCL_OK;
    }
    Program *const program = compile_script(task->machine, frame->program->source.text, frame);
    if (program == NULL) {
        return TCL_ERROR;
    }
    const ObjectId player = frame->player;
    const ObjectId programmer = frame->programmer;
    Value *const values = memory_new((size_t)program->variables.count * sizeof *values);
    for (Tcl_Size i = 0; i < program->variables.count; i++) {
        values[i] = value_take(frame_variable(frame, i));
    }
    frame_pop(task);
    frame = frame_push_eval(task, program, player, programmer);
    for (Tcl_Size i = 0; i < program->variables.count; i++) {
        value_store(frame_variable(frame, i), values[i]);
    }
    free(values);
    program_release(program);
    return TCL_OK;
}
