#include "assign/error.h"

#include "assign/hold.h"

#include <string.h>

enum {
    QUOTED_BYTES = 60
};

int error_raise(Tcl_Interp *interp, const char *code, TAKEN Tcl_Obj *message)
{
    Tcl_ResetResult(interp);
    Tcl_SetObjResult(interp, message);
    return error_recode(interp, code);
}

int error_recode(Tcl_Interp *interp, const char *code)
{
    Tcl_SetErrorCode(interp, "MOO", code, (char *)NULL);
    return TCL_ERROR;
}

int error_quoting(Tcl_Interp *interp, const char *code, const char *before, const char *text,
                  const char *after)
{
    Tcl_Obj *const message = Tcl_ObjPrintf("%s \"", before);
    Tcl_AppendLimitedToObj(message, text, -1, QUOTED_BYTES, "...");
    Tcl_AppendStringsToObj(message, "\"", after, (char *)NULL);
    return error_raise(interp, code, message);
}

int error_malformed(Tcl_Interp *interp, const char *what, const char *text, const char *problem)
{
    Tcl_Obj *const ending = hold(Tcl_ObjPrintf(": %s", problem));
    error_quoting(interp, "E_INVARG", what, text, Tcl_GetString(ending));
    hold_end(ending);
    return TCL_ERROR;
}

int error_too_deep(Tcl_Interp *interp, const char *things)
{
    Tcl_SetObjResult(interp, Tcl_ObjPrintf("%s nest more than %d deep", things, NESTING_LIMIT));
    Tcl_SetErrorCode(interp, "MOO", "LIMIT", "nesting", (char *)NULL);
    return TCL_ERROR;
}

int error_too_large(Tcl_Interp *interp, const char *thing)
{
    Tcl_SetObjResult(interp, Tcl_ObjPrintf("the %s would be too large", thing));
    Tcl_SetErrorCode(interp, "MOO", "LIMIT", "memory", (char *)NULL);
    return TCL_ERROR;
}

int error_in_body(Tcl_Interp *interp, const char *command)
{
    Tcl_AppendObjToErrorInfo(
        interp, Tcl_ObjPrintf("\n    (\"%s\" body line %d)", command, Tcl_GetErrorLine(interp)));
    return TCL_ERROR;
}

static bool spells(Tcl_Obj *list, const char *const words[])
{
    Tcl_Size count;
    Tcl_Obj **elements;
    if (Tcl_ListObjGetElements(NULL, list, &count, &elements) != TCL_OK) {
        return false;
    }
    for (Tcl_Size i = 0; i < count; i++) {
        if (words[i] == NULL || strcmp(words[i], Tcl_GetString(elements[i])) != 0) {
            return false;
        }
    }
    return words[count] == NULL;
}

static Tcl_Obj *hold_error_code(Tcl_Interp *interp)
{
    Tcl_Obj *const options = hold(Tcl_GetReturnOptions(interp, TCL_ERROR));
    Tcl_Obj *const key = hold(Tcl_NewStringObj("-errorcode", -1));
    Tcl_Obj *code = NULL;
    Tcl_DictObjGet(NULL, options, key, &code);
    code = hold(code);
    hold_end(key);
    hold_end(options);
    return code;
}

bool error_is(Tcl_Interp *interp, const char *const words[])
{
    Tcl_Obj *const code = hold_error_code(interp);
    const bool matches = code != NULL && spells(code, words);
    hold_end(code);
    return matches;
}

bool error_is_interruption(Tcl_Interp *interp)
{
    if (Tcl_LimitExceeded(interp)) {
        return true;
    }
    Tcl_Obj *const code = hold_error_code(interp);
    const bool is_canceled = code != NULL && Tcl_StringMatch(Tcl_GetString(code), "TCL CANCEL *");
    hold_end(code);
    /* Of an error in a variable's trace, Tcl keeps only the message. */
    const char *const message = Tcl_GetStringResult(interp);
    return is_canceled || Tcl_StringMatch(message, "can't *: eval canceled") ||
           Tcl_StringMatch(message, "can't *: eval unwound");
}
