#include "command/literals.h"

#include "command/package.h"
#include "value/declared.h"
#include "value/excerpt.h"
#include "value/literal.h"
#include "value/print.h"
#include "value/to_tcl.h"

static int give(Tcl_Interp *interp, Meter *meter, TAKEN Value value)
{
    Tcl_Obj *const result = value_failed(value) ? NULL : value_to_tcl(meter, value);
    if (result != NULL) {
        Tcl_SetObjResult(interp, result);
    }
    value_release(value);
    return result == NULL ? fault_to_interp(meter, interp) : TCL_OK;
}

int quote_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    const Package *const package = data;
    Declared type;
    if (objc != 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "type value");
        return TCL_ERROR;
    }
    if (declared_parse(interp, text_bytes(objv[1]), &type) != TCL_OK) {
        return TCL_ERROR;
    }
    Meter meter;
    meter_init(&meter, &package->runtime->commons);
    const Value value = declared_convert(&meter, &type, objv[2], objv[1]);
    const Value literal = value_failed(value) ? value : value_to_exact_literal(&meter, value);
    value_release(value);
    return give(interp, &meter, literal);
}

int parse_command(void *data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    const Package *const package = data;
    if (objc != 2) {
        Tcl_WrongNumArgs(interp, 1, objv, "literal");
        return TCL_ERROR;
    }
    Meter meter;
    meter_init(&meter, &package->runtime->commons);
    LiteralProblem problem;
    const Value value = literal_parse(&meter, text_bytes(objv[1]), &problem);
    if (problem.message != NULL) {
        return excerpt_syntax_error(interp, text_bytes(objv[1]), problem.offset, problem.message);
    }
    return give(interp, &meter, value);
}
