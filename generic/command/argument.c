#include "command/argument.h"

#include "value/scan.h"
#include "value/text.h"
#include "world/property.h"

#include <math.h>

int argument_missing_value(Tcl_Interp *interp, const char *option)
{
    Tcl_SetObjResult(interp, Tcl_ObjPrintf("value for \"%s\" missing", option));
    Tcl_SetErrorCode(interp, "TCL", "ARGUMENT", "MISSING", (char *)NULL);
    return TCL_ERROR;
}

int argument_refuse(Tcl_Interp *interp, ErrorCode code, Tcl_Obj *message)
{
    Tcl_SetObjResult(interp, message);
    Tcl_SetErrorCode(interp, "MOO", error_name(code), (char *)NULL);
    return TCL_ERROR;
}

int argument_next(Tcl_Interp *interp, const char *const names[], Tcl_Size count,
                  Tcl_Obj *const words[], int *option)
{
    if (Tcl_GetIndexFromObj(interp, words[0], names, "option", 0, option) != TCL_OK) {
        return TCL_ERROR;
    }
    return count > 1 ? TCL_OK : argument_missing_value(interp, names[*option]);
}

static int bad_value(Tcl_Interp *interp, const char *option, Tcl_Obj *word, const char *wanted)
{
    Tcl_SetObjResult(interp, Tcl_ObjPrintf("expected %s for %s but got \"%s\"", wanted, option,
                                           text_bytes(word)));
    Tcl_SetErrorCode(interp, "TCL", "VALUE", "NUMBER", (char *)NULL);
    return TCL_ERROR;
}

int argument_count(Tcl_Interp *interp, const char *option, Tcl_Obj *word, int64_t *count)
{
    Tcl_WideInt number = 0;
    if ((Tcl_GetWideIntFromObj(NULL, word, &number) != TCL_OK && text_size(word) != 0) ||
        number < 0) {
        return bad_value(interp, option, word, "a non-negative integer");
    }
    *count = number;
    return TCL_OK;
}

int argument_seconds(Tcl_Interp *interp, const char *option, Tcl_Obj *word, double *seconds)
{
    double number = 0.0;
    if ((Tcl_GetDoubleFromObj(NULL, word, &number) != TCL_OK && text_size(word) != 0) ||
        number < 0.0 || !isfinite(number)) {
        return bad_value(interp, option, word, "a non-negative number");
    }
    *seconds = number;
    return TCL_OK;
}

int argument_object(const Machine *machine, const char *option, Tcl_Obj *word, ObjectId *id)
{
    const char *const text = text_bytes(word);
    const Scanned scanned = scan_object(text[0] == '#' ? text : "#");
    const bool is_object = scanned.problem == SCAN_OK && *scanned.end == '\0';
    *id = scanned.value.integer;
    if (is_object && world_is_valid(machine->world, *id)) {
        return TCL_OK;
    }
    return argument_refuse(machine->runtime->interp, is_object ? E_INVARG : E_TYPE,
                           Tcl_ObjPrintf(is_object ? "bad %s \"%s\": there is no such object"
                                                   : "bad %s \"%s\": must be an object such as #12",
                                         option, text));
}

/* The number that `#12` or `$name` stands for, or NOTHING. */
static ObjectId object_named(World *world, const char *text, const char *end)
{
    Value id = VALUE_NONE;
    if (text[0] == '#') {
        const Scanned scanned = scan_object(text);
        if (scanned.problem == SCAN_OK && scanned.end == end) {
            id = scanned.value;
        }
    } else {
        const Value name = text_from_bytes(text + 1, (Tcl_Size)(end - text) - 1);
        id = property_peek(world, SYSTEM_OBJECT, text_bytes(name.text));
        value_release(name);
    }
    return id.type == TYPE_OBJ ? id.integer : NOTHING;
}

int argument_verb(const Machine *machine, Tcl_Obj *word, ObjectId *id, const char **name)
{
    const char *const text = text_bytes(word);
    const char *const colon = strchr(text, ':');
    if (colon == NULL || (text[0] != '#' && text[0] != '$')) {
        return argument_refuse(
            machine->runtime->interp, E_INVARG,
            Tcl_ObjPrintf("bad verb \"%s\": must be like #12:look or $thing:take", text));
    }
    *id = object_named(machine->world, text, colon);
    *name = colon + 1;
    return TCL_OK;
}
