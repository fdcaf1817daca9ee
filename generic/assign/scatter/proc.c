#include "assign/scatter/proc.h"

#include "assign/error.h"
#include "assign/hold.h"
#include "assign/scatter/proc_source.h"
#include "assign/scatter/prologue.h"
#include "assign/scatter/set_targets.h"

#include <string.h>

/* Calling */

/* Turns a wrong count into the error that Tcl gives before a procedure has begun. */
static COLD int wrong_arguments(Tcl_Interp *interp, const TargetList *targets)
{
    if (Tcl_EvalEx(interp, "::lindex [::info level 0] 0", -1, 0) != TCL_OK) {
        return TCL_ERROR;
    }
    Tcl_Obj *const name = hold_result(interp);
    Tcl_Obj *const usage = hold(Tcl_NewListObj(1, &name));
    Tcl_AppendToObj(usage, " ", targets->count > 0 ? 1 : 0);
    target_list_append_usage(targets, usage);
    Tcl_SetObjResult(interp, Tcl_ObjPrintf("wrong # args: should be \"%s\"", Tcl_GetString(usage)));
    hold_end(usage);
    hold_end(name);
    return Tcl_SetReturnOptions(interp,
                                Tcl_NewStringObj("-code error -errorcode {TCL WRONGARGS}", -1));
}

/*
 * A signature is a list of the procedure's name and one nested target, which caches the parsed
 * targets. The name keeps Tcl from sharing the literal, and with it the bytecode of the default
 * expressions, between procedures. On success, end `outer` with target_list_end.
 */
static int read_signature(Tcl_Interp *interp, Tcl_Obj *signature, TargetList *outer)
{
    Tcl_Size count;
    Tcl_Obj **parts;
    if (Tcl_ListObjGetElements(NULL, signature, &count, &parts) == TCL_OK && count == 2) {
        if (target_list_read_parameters(interp, parts[1], outer) != TCL_OK) {
            return TCL_ERROR;
        }
        if (outer->items[0].nested != NULL) {
            return TCL_OK;
        }
        target_list_end(outer);
    }
    error_quoting(interp, "E_INVARG", "bad signature", Tcl_GetString(signature), "");
    return TCL_ERROR;
}

int proc_unpack_nr_command(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)client_data;
    if (objc != 3) {
        Tcl_WrongNumArgs(interp, 1, objv, "signature arguments");
        return TCL_ERROR;
    }
    TargetList outer;
    if (read_signature(interp, objv[1], &outer) != TCL_OK) {
        return TCL_ERROR;
    }
    const TargetList *const targets = outer.items[0].nested;
    Tcl_Size length;
    Tcl_Obj **arguments;
    int code = Tcl_ListObjGetElements(interp, objv[2], &length, &arguments);
    if (code == TCL_OK) {
        code = set_targets_nr(interp, targets, length, arguments, NULL);
    }
    if (UNLIKELY(code == TCL_ERROR) && error_is(interp, (const char *[]){"MOO", "E_ARGS", NULL})) {
        code = wrong_arguments(interp, targets);
    }
    target_list_end(&outer);
    return code;
}

/* Defining */

/* Whether `proc` has a parameter that acts as the target does in this position. */
static bool is_native(const TargetList *targets, Tcl_Size index)
{
    const Target *const target = &targets->items[index];
    if (target->name == NULL) {
        return false;
    }
    if (strcmp(Tcl_GetString(target->name), "args") == 0) {
        return target->kind == TARGET_REST && index == targets->count - 1;
    }
    return index < targets->shape.required
               ? target->kind == TARGET_REQUIRED
               : target->fallback != NULL && target->fallback_kind == FALLBACK_LITERAL;
}

/* The parameters with which `proc` does just what the targets say, or NULL. */
static Tcl_Obj *native_parameters(const TargetList *targets)
{
    Tcl_Obj *parameters = hold(Tcl_NewListObj(0, NULL));
    Tcl_Obj *const seen = hold(Tcl_NewDictObj());
    for (Tcl_Size i = 0; i < targets->count; i++) {
        const Target *const target = &targets->items[i];
        Tcl_Size distinct = 0;
        if (is_native(targets, i)) {
            Tcl_DictObjPut(NULL, seen, target->name, target->name);
            Tcl_DictObjSize(NULL, seen, &distinct);
        }
        if (distinct != i + 1) {
            hold_instead(&parameters, NULL);
            break;
        }
        Tcl_Obj *const parts[] = {target->name, target->fallback};
        Tcl_ListObjAppendElement(NULL, parameters,
                                 Tcl_NewListObj(target->fallback == NULL ? 1 : 2, parts));
    }
    hold_end(seen);
    return parameters;
}

static Tcl_Obj *new_signature(Tcl_Interp *interp, Tcl_Obj *name, Tcl_Size count,
                              Tcl_Obj *const targets[])
{
    Tcl_Obj *const list = hold(Tcl_NewListObj(count, targets));
    Tcl_Obj *const parts[] = {
        Tcl_ObjPrintf("%s %s", Tcl_GetCurrentNamespace(interp)->fullName, Tcl_GetString(name)),
        Tcl_ObjPrintf("{%s}", Tcl_GetString(list))};
    hold_end(list);
    return Tcl_NewListObj(COUNT_OF(parts), parts);
}

/* Tcl panics on a script that nears 2 GB. */
static bool is_too_large(Tcl_Obj *const objv[])
{
    Tcl_Size name, targets, body;
    Tcl_GetStringFromObj(objv[1], &name);
    Tcl_GetStringFromObj(objv[2], &targets);
    Tcl_GetStringFromObj(objv[3], &body);
    return PROLOGUE_GROWTH * ((int64_t)name + targets) + body > INT_MAX / 2;
}

static int create(Tcl_Interp *interp, Tcl_Obj *name, Tcl_Obj *signature, const TargetList *targets,
                  Tcl_Obj *body)
{
    Tcl_Obj *const parameters = native_parameters(targets);
    Tcl_Obj *const prologue = hold(Tcl_NewObj());
    if (parameters == NULL) {
        prologue_append(prologue, targets, "::moo::" PROC_UNPACK, signature);
    }
    Tcl_Obj *const formal = parameters != NULL ? parameters : hold(Tcl_NewStringObj("args", -1));
    const int code = proc_source_define(interp, name, formal, prologue, body);
    hold_end(formal);
    hold_end(prologue);
    return code;
}

int proc_command(void *client_data, Tcl_Interp *interp, int objc, Tcl_Obj *const objv[])
{
    (void)client_data;
    if (objc != 4) {
        Tcl_WrongNumArgs(interp, 1, objv, "name targets body");
        return TCL_ERROR;
    }
    if (is_too_large(objv)) {
        return error_too_large(interp, "procedure");
    }
    Tcl_Size count;
    Tcl_Obj **targets;
    if (Tcl_ListObjGetElements(interp, objv[2], &count, &targets) != TCL_OK) {
        return TCL_ERROR;
    }
    Tcl_Obj *const signature = hold(new_signature(interp, objv[1], count, targets));
    TargetList outer;
    int code = read_signature(interp, signature, &outer);
    if (code == TCL_OK) {
        code = create(interp, objv[1], signature, outer.items[0].nested, objv[3]);
        target_list_end(&outer);
    }
    hold_end(signature);
    return code;
}
