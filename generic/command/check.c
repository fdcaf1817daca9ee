#include "command/check.h"

#include "command/package.h"
#include "command/script.h"
#include "inspect/nearest.h"
#include "inspect/world_check.h"
#include "value/excerpt.h"
#include "value/fields.h"

Tcl_Obj *check_new_finding(const char *text, Tcl_Size first_line, Span span, const char *severity,
                           Value message)
{
    const Position position = excerpt_position(text, span.start);
    Tcl_Obj *const finding = Tcl_NewDictObj();
    field_put(finding, "line", Tcl_NewWideIntObj(first_line - 1 + position.line));
    field_put(finding, "column", Tcl_NewWideIntObj(position.column));
    field_put(
        finding, "length",
        Tcl_NewWideIntObj(span.size <= 0 ? 1 : Tcl_NumUtfChars(text + span.start, span.size)));
    field_put(finding, "severity", Tcl_NewStringObj(severity, -1));
    field_put(finding, "message", message.text);
    return finding;
}

/* The error, and if it is about an unknown function, the nearest name. */
static Value with_suggestion(const Tree *tree, const ParseOptions *options, const Diagnostic *error)
{
    static const char unknown[] = "unknown built-in function";
    Tcl_Obj *const message = Tcl_NewStringObj(text_bytes(error->message.text), -1);
    if (strncmp(text_bytes(message), unknown, sizeof unknown - 1) == 0) {
        const Value name = text_from_bytes(tree->source + error->span.start, error->span.size);
        nearest_suggest(message, "",
                        nearest_function(options->functions, options->host_functions, name.text));
        value_release(name);
    }
    return text_from_obj(message);
}

static int check(Machine *machine, bool is_verb, const Surroundings *around, Tcl_Obj *code)
{
    Tcl_Interp *const interp = machine->runtime->interp;
    ParseOptions options = script_options(machine, is_verb);
    options.obeys_servers = true;
    Tree tree;
    parse_program(&tree, text_bytes(code), &options);
    if (tree.is_starved) {
        tree_free(&tree);
        return script_out_of_memory(interp);
    }
    Tcl_Obj *const findings = Tcl_NewObj();
    for (Tcl_Size i = 0; i < tree.errors.count; i++) {
        const Value message = with_suggestion(&tree, &options, &tree.errors.items[i]);
        Tcl_ListObjAppendElement(
            NULL, findings,
            check_new_finding(tree.source, 1, tree.errors.items[i].span, "error", message));
        value_release(message);
    }
    const Warnings warnings =
        tree.errors.count == 0 ? world_check(&tree, &options, around) : (Warnings){0};
    for (Tcl_Size i = 0; i < warnings.count; i++) {
        Tcl_ListObjAppendElement(NULL, findings,
                                 check_new_finding(tree.source, 1, warnings.items[i].span,
                                                   "warning", warnings.items[i].message));
        value_release(warnings.items[i].message);
    }
    free(warnings.items);
    tree_free(&tree);
    Tcl_SetObjResult(interp, findings);
    return TCL_OK;
}

int check_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    static const char *const names[] = {"-debug", "-names", "-script", "-expect", NULL};
    enum {
        OPTION_DEBUG,
        OPTION_NAMES,
        OPTION_SCRIPT,
        OPTION_EXPECT
    };
    Tcl_Interp *const interp = machine->runtime->interp;
    if (objc <= skip || (objc - skip) % 2 == 0) {
        Tcl_WrongNumArgs(interp, skip, objv, "?-option value ...? code");
        return TCL_ERROR;
    }
    int flags[] = {[OPTION_DEBUG] = 1, [OPTION_NAMES] = 1, [OPTION_SCRIPT] = 0};
    Tcl_Obj *expected = NULL;
    for (Tcl_Size i = skip; i < objc - 1; i += 2) {
        int option = 0;
        Tcl_Size count = 0;
        if (Tcl_GetIndexFromObj(interp, objv[i], names, "option", 0, &option) != TCL_OK ||
            (option == OPTION_EXPECT
                 ? Tcl_ListObjLength(interp, objv[i + 1], &count)
                 : Tcl_GetBooleanFromObj(interp, objv[i + 1], &flags[option])) != TCL_OK) {
            return TCL_ERROR;
        }
        expected = option == OPTION_EXPECT ? objv[i + 1] : expected;
    }
    const Surroundings around = {flags[OPTION_NAMES] ? machine->world : NULL, expected,
                                 !flags[OPTION_DEBUG]};
    return check(machine, !flags[OPTION_SCRIPT], &around, objv[objc - 1]);
}

int check_command(void *package, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    if (objc != 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "code");
        return TCL_ERROR;
    }
    return check(package_default_machine(package), false, &(Surroundings){0}, objv[1]);
}
