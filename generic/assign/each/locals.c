#include "assign/each/locals.h"

#include "assign/error.h"
#include "assign/hold.h"
#include "assign/query.h"
#include "assign/variable.h"
#include "value/memory.h"

typedef struct {
    Variable variable;
    Tcl_Obj *value; /* NULL if it had none */
    bool is_array;  /* which no loop can assign, and which must not be unset */
} Saved;

struct Locals {
    Tcl_Size count;
    Saved saved[];
};

static void free_locals(TAKEN Locals *locals)
{
    for (Tcl_Size i = 0; i < locals->count; i++) {
        hold_end(locals->saved[i].value);
        variable_end(&locals->saved[i].variable);
    }
    free(locals);
}

Locals *locals_new(Tcl_Interp *interp, Tcl_Obj *const names[], Tcl_Size count)
{
    Locals *const locals = memory_new(sizeof *locals + (size_t)count * sizeof(Saved));
    for (Tcl_Size i = 0; i < count; i++) {
        Saved *const saved = &locals->saved[locals->count++];
        saved->variable = variable_from_name(names[i]);
        saved->value = hold(variable_peek(interp, &saved->variable));
        if (saved->value == NULL &&
            query_holds(interp, "::array exists", names[i], &saved->is_array) != TCL_OK) {
            free_locals(locals);
            return NULL;
        }
    }
    return locals;
}

static bool restore(Tcl_Interp *interp, const Saved *saved)
{
    const Variable *const variable = &saved->variable;
    if (saved->is_array || Tcl_InterpDeleted(interp)) {
        return true;
    }
    if (saved->value == NULL) {
        Tcl_UnsetVar2(interp, Tcl_GetString(variable->name), variable_key(variable), 0);
        return true;
    }
    return variable_peek(interp, variable) == saved->value ||
           Tcl_ObjSetVar2(interp, variable->name, variable->key, saved->value, TCL_LEAVE_ERR_MSG) !=
               NULL;
}

int locals_end(Tcl_Interp *interp, TAKEN Locals *locals, int code)
{
    Tcl_InterpState outcome = Tcl_SaveInterpState(interp, code);
    for (Tcl_Size i = 0; i < locals->count; i++) {
        if (!restore(interp, &locals->saved[i]) &&
            (code != TCL_ERROR || error_is_interruption(interp))) {
            code = TCL_ERROR;
            Tcl_DiscardInterpState(outcome);
            outcome = Tcl_SaveInterpState(interp, code);
        }
    }
    free_locals(locals);
    return Tcl_RestoreInterpState(interp, outcome);
}
