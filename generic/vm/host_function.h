/* Tcl commands that the host has made built-in functions of a world. */
#ifndef MOO_HOST_FUNCTION_H
#define MOO_HOST_FUNCTION_H

#include "value/declared.h"
#include "vm/machine.h"

typedef enum {
    PARAMETER_REQUIRED,
    PARAMETER_OPTIONAL,
    PARAMETER_REST
} ParameterKind;

typedef struct {
    ParameterKind kind;
    Declared type;
} HostParameter;

/* Counted, since it may be replaced while it runs. */
struct HostFunction {
    Tcl_Size references;
    Tcl_Obj *name, *prefix;
    Signature signature; /* worked out when it is installed */
    char *letters;       /* the signature's types */
    bool needs_wizard, takes_context, has_result;
    Declared result;
    Tcl_Size count;
    HostParameter parameters[];
};

/* For the caller to fill in the types and options of. */
HostFunction *host_function_new(Tcl_Obj *name, Tcl_Obj *prefix, Tcl_Size count);
void host_function_release(TAKEN HostFunction *function);

/* It replaces any function of that name, the server's own included. */
void host_function_install(Machine *machine, TAKEN HostFunction *function);

/* NULL if there is none. */
BORROWED HostFunction *host_function_find(const Machine *machine, const char *name);

Value host_function_call(const Call *call, HostFunction *function);

void host_function_copy_all(Machine *to, const Machine *from);
void host_function_free_all(Machine *machine);

#endif
