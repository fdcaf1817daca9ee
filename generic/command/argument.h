/* Reads and refuses the arguments of commands. Each leaves any error in the interpreter. */
#ifndef MOO_ARGUMENT_H
#define MOO_ARGUMENT_H

#include "vm/machine.h"

/* Leaves an error with the code {MOO `code`}, and gives TCL_ERROR. */
int argument_refuse(Tcl_Interp *interp, ErrorCode code, Tcl_Obj *message);

/* Looks up the first of `count` words among the names, and checks that a value follows it. */
int argument_next(Tcl_Interp *interp, const char *const names[], Tcl_Size count,
                  Tcl_Obj *const words[], int *option);

int argument_missing_value(Tcl_Interp *interp, const char *option);

/* Limits. The empty string and 0 both mean none, and give 0. */
int argument_count(Tcl_Interp *interp, const char *option, Tcl_Obj *word, int64_t *count);
int argument_seconds(Tcl_Interp *interp, const char *option, Tcl_Obj *word, double *seconds);

/* A valid object, written as #12. */
int argument_object(const Machine *machine, const char *option, Tcl_Obj *word, ObjectId *id);

/* A verb, written as #12:look or $thing:take. Neither part need exist. `name` lies in the word. */
int argument_verb(const Machine *machine, Tcl_Obj *word, ObjectId *id, const char **name);

#endif
