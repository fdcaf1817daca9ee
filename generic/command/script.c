#include "command/script.h"

#include "compile/compile.h"
#include "syntax/parse.h"
#include "value/excerpt.h"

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

static void refuse(Tcl_Interp *interp, const Tree *tree)
{
    const Diagnostic *const first = &tree->errors.items[0];
    excerpt_syntax_error(interp, tree->source, first->span.start, text_bytes(first->message.text));
    if (tree->is_too_deep && tree->errors.count == 1) {
        Tcl_SetErrorCode(interp, "MOO", "LIMIT", "nesting", (char *)NULL);
    }
}

static Program *compile_script(Machine *machine, Tcl_Obj *script)
{
    Tcl_Interp *const interp = machine->runtime->interp;
    if (text_size(script) > SOURCE_LIMIT) {
        Tcl_SetObjResult(interp, Tcl_ObjPrintf("code may be at most %d bytes long", SOURCE_LIMIT));
        Tcl_SetErrorCode(interp, "MOO", "LIMIT", "memory", (char *)NULL);
        return NULL;
    }
    /* A copy, or the script and its program would keep each other alive. */
    const Value source = text_from_bytes(script->bytes, script->length);
    const ParseOptions options = {.functions = &machine->runtime->functions,
                                  .allows_final_expression = true};
    Tree tree;
    parse_program(&tree, source.text->bytes, &options);
    Program *const program = tree.errors.count == 0 ? compile_tree(&tree, source, true) : NULL;
    if (program == NULL) {
        refuse(interp, &tree);
    }
    tree_free(&tree);
    value_release(source);
    return program;
}

Program *script_compile(Machine *machine, Tcl_Obj *script)
{
    Tcl_Obj *const identity = machine->runtime->identity;
    if (script->typePtr == &script_type && IDENTITY(script) == identity) {
        return program_retain(PROGRAM(script));
    }
    Program *const program = compile_script(machine, script);
    if (program != NULL) {
        if (script->typePtr != NULL && script->typePtr->freeIntRepProc != NULL) {
            script->typePtr->freeIntRepProc(script);
        }
        cache(script, program, identity);
    }
    return program;
}
