/* Tcl commands that the host has made built-in functions of a world. */
#ifndef MOO_HOST_FUNCTION_H
#define MOO_HOST_FUNCTION_H

#include "value/declared.h"
#include "vm/machine.h"

/* Counted, since it may be replaced while it runs. */
struct HostFunction {
    Tcl_Size references;
    Tcl_Obj *name, *prefix;
    bool has_result;
    Declared result;
    Tcl_Size count;
    Declared parameters[];
};

/* For the caller to fill in the types of. */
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
