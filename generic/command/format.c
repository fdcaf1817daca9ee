#include "command/format.h"

#include "command/package.h"
#include "command/script.h"
#include "syntax/format.h"
#include "value/text.h"

int format_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    const Runtime *const runtime = ((Package *)data)->runtime;
    static const char *const flags[] = {"-keep", NULL};
    if (objc != 2 && objc != 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "?-keep? code");
        return TCL_ERROR;
    }
    const bool keeps = objc == 3;
    int flag = 0;
    if (keeps && Tcl_GetIndexFromObj(interp, objv[1], flags, "option", 0, &flag) != TCL_OK) {
        return TCL_ERROR;
    }
    /* In code for LambdaMOO, `map` is the author's own variable and is not to become MAP. */
    const ParseOptions options = {.functions = &runtime->functions,
                                  .allows_any_function = true,
                                  .allows_final_expression = true,
                                  .predates_maps = keeps};
    Tree tree;
    int status = script_parse(interp, objv[objc - 1], &options, &tree);
    if (status == TCL_OK) {
        Meter meter;
        meter_init(&meter, &runtime->commons);
        const Value text =
            format_tree(&meter, &tree, keeps ? FORMAT_KEEPING_LAYOUT : FORMAT_AS_LISTED);
        if (value_failed(text)) {
            status = fault_to_interp(&meter, interp);
        } else {
            Tcl_SetObjResult(interp, text.text);
        }
        value_release(text);
    }
    tree_free(&tree);
    return status;
}
