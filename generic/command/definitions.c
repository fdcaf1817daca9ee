#include "command/definitions.h"

#include "command/check.h"
#include "command/package.h"
#include "command/world.h"
#include "folder/parse_code.h"
#include "inspect/world_check.h"
#include "value/excerpt.h"
#include "value/fields.h"

static Tcl_Obj *new_findings(const FunctionTable *functions, const char *body, Tcl_Size line,
                             const DefCode *code, const Surroundings *around)
{
    const ParseOptions options = {
        .functions = functions, .allows_any_function = true, .obeys_servers = true};
    Tcl_Obj *const findings = Tcl_NewObj();
    Tree tree;
    parse_program(&tree, text_bytes(code->source.text), &options);
    for (Tcl_Size i = 0; i < tree.errors.count; i++) {
        const Value message = def_code_complaint(&tree, &tree.errors.items[i]);
        const Span span = def_code_place(code, tree.errors.items[i].span);
        Tcl_ListObjAppendElement(NULL, findings,
                                 check_new_finding(body, line, span, "error", message));
        value_release(message);
    }
    const Warnings warnings =
        tree.errors.count == 0 ? world_check(&tree, &options, around) : (Warnings){0};
    for (Tcl_Size i = 0; i < warnings.count; i++) {
        const Value message = warnings.items[i].message;
        const Span span = def_code_place(code, warnings.items[i].span);
        Tcl_ListObjAppendElement(NULL, findings,
                                 check_new_finding(body, line, span, "warning", message));
        value_release(message);
    }
    free(warnings.items);
    tree_free(&tree);
    return findings;
}

static bool lacks_debug_flag(const DefFile *file, const DefVerb *verb)
{
    const DefAttribute *const flags = def_attribute(file, &verb->attributes, "flags");
    return flags != NULL && flags->value.constant.type == TYPE_STR &&
           strpbrk(text_bytes(flags->value.constant.text), "dD") == NULL;
}

static void add_verb(Tcl_Obj *verbs, const FunctionTable *functions, const DefFile *file,
                     const DefVerb *verb, Surroundings around)
{
    around.ignores_errors = lacks_debug_flag(file, verb);
    const char *const body = def_bytes(file, verb->body);
    DefCode code = def_code(body, verb->body.size);
    if (!value_failed(code.source)) {
        Tcl_Obj *const entry = Tcl_NewDictObj();
        field_put(entry, "names", verb->names.text);
        field_put(entry, "line", Tcl_NewWideIntObj(verb->line));
        field_put(entry, "lines",
                  Tcl_NewWideIntObj(excerpt_position(body, verb->body.size).line - 1));
        field_put(entry, "source", code.source.text);
        field_put(entry, "findings", new_findings(functions, body, verb->line, &code, &around));
        Tcl_ListObjAppendElement(NULL, verbs, entry);
    }
    def_code_free(&code);
}

static int definitions_command(void *package, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    const Runtime *const runtime = ((Package *)package)->runtime;
    if (objc != 2 && objc != 4) {
        Tcl_WrongNumArgs(interp, 1, objv, "text ?world expected?");
        return TCL_ERROR;
    }
    Surroundings around = {0};
    if (objc == 4) {
        const Machine *const machine = world_command_machine(interp, objv[2]);
        Tcl_Size count = 0;
        if (machine == NULL || Tcl_ListObjLength(interp, objv[3], &count) != TCL_OK) {
            return TCL_ERROR;
        }
        around = (Surroundings){machine->world, objv[3], false};
    }
    if (!def_is_definitions(text_bytes(objv[1]))) {
        return TCL_OK;
    }
    DefSet set;
    def_set_init(&set, &runtime->commons);
    const Value path = text_from_c("this file");
    Tcl_Obj *const errors = Tcl_NewObj();
    if (!def_parse(&set, path, text_borrow(objv[1]))) {
        Tcl_ListObjAppendElement(
            NULL, errors,
            check_new_finding(text_bytes(objv[1]), 1, set.problem_span, "error", set.problem));
    }
    const DefFile *const file = set.files.items[0];
    Tcl_Obj *const verbs = Tcl_NewObj();
    for (Tcl_Size i = 0; i < file->blocks.count; i++) {
        const DefBlock *const block = &file->blocks.items[i];
        for (Tcl_Size j = 0; j < block->verbs.count && block->verbs.items[j].span.size > 0; j++) {
            add_verb(verbs, &runtime->functions, file, &block->verbs.items[j], around);
        }
    }
    Tcl_Obj *const result = Tcl_NewDictObj();
    field_put(result, "errors", errors);
    field_put(result, "verbs", verbs);
    Tcl_SetObjResult(interp, result);
    value_release(path);
    def_set_free(&set);
    return TCL_OK;
}

void definitions_init(Tcl_Interp *interp)
{
    Tcl_CreateObjCommand(interp, "::moo::Definitions", definitions_command, package_of(interp),
                         NULL);
}
