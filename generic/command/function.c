#include "command/function.h"

#include "command/argument.h"
#include "syntax/lexer.h"
#include "value/list.h"
#include "value/text.h"
#include "vm/host_function.h"

static int declare_types(Tcl_Interp *interp, HostFunction *function, const List *parameters,
                         Tcl_Obj *result)
{
    bool has_rest = false;
    for (Tcl_Size i = 0; i < parameters->length; i++) {
        const char *const text = text_bytes(parameters->strings[i]);
        const ParameterKind kind = text[0] == '?'   ? PARAMETER_OPTIONAL
                                   : text[0] == '@' ? PARAMETER_REST
                                                    : PARAMETER_REQUIRED;
        if (kind == PARAMETER_REST && has_rest) {
            return argument_refuse(
                interp, E_INVARG,
                Tcl_ObjPrintf("bad parameter \"%s\": only one may take the rest", text));
        }
        has_rest = has_rest || kind == PARAMETER_REST;
        function->parameters[i].kind = kind;
        if (declared_parse(interp, text + (kind != PARAMETER_REQUIRED),
                           &function->parameters[i].type) != TCL_OK) {
            return TCL_ERROR;
        }
    }
    function->has_result = text_size(result) > 0;
    return function->has_result ? declared_parse(interp, text_bytes(result), &function->result)
                                : TCL_OK;
}

int function_method(Machine *machine, Tcl_Size skip, Tcl_Size objc, Tcl_Obj *const objv[])
{
    Tcl_Interp *const interp = machine->runtime->interp;
    static const char *const flags[] = {"-context", "-wizard", NULL};
    enum {
        FLAG_CONTEXT,
        FLAG_WIZARD,
        FLAG_COUNT
    };
    bool is_given[FLAG_COUNT] = {false};
    Tcl_Size first = skip;
    Tcl_Size length = 0;
    for (; objc - first > 4 && text_bytes(objv[first])[0] == '-'; first++) {
        int flag = 0;
        if (Tcl_GetIndexFromObj(interp, objv[first], flags, "option", 0, &flag) != TCL_OK) {
            return TCL_ERROR;
        }
        is_given[flag] = true;
    }
    if (objc != first + 4) {
        Tcl_WrongNumArgs(interp, skip, objv,
                         "?-context? ?-wizard? name paramTypes resultType cmdPrefix");
        return TCL_ERROR;
    }
    Tcl_Obj *const *const words = objv + first;
    if (!lexer_is_name(text_bytes(words[0]), text_size(words[0]))) {
        return argument_refuse(
            interp, E_INVARG,
            Tcl_ObjPrintf("bad function name \"%s\": must be a name that MOO allows",
                          text_bytes(words[0])));
    }
    if (Tcl_ListObjLength(interp, words[1], &length) != TCL_OK ||
        Tcl_ListObjLength(interp, words[3], &length) != TCL_OK) {
        return TCL_ERROR;
    }
    if (length == 0) {
        return argument_refuse(
            interp, E_INVARG,
            Tcl_ObjPrintf("the command prefix of \"%s\" is empty", text_bytes(words[0])));
    }
    const Value parameters = list_borrow(words[1]);
    HostFunction *const function = host_function_new(words[0], words[3], parameters.list->length);
    function->takes_context = is_given[FLAG_CONTEXT];
    function->needs_wizard = is_given[FLAG_WIZARD];
    const int status = declare_types(interp, function, parameters.list, words[2]);
    value_release(parameters);
    if (status == TCL_OK) {
        host_function_install(machine, function);
    } else {
        host_function_release(function);
    }
    return status;
}
