/* MOO code in a Tcl_Obj. The program is cached there, as Tcl caches its own bytecode. */
#ifndef MOO_SCRIPT_H
#define MOO_SCRIPT_H

#include "compile/program.h"
#include "syntax/parse.h"
#include "vm/task.h"

/* How a world reads code from Tcl: as a verb's, or as `eval`'s, which may end in an expression. */
ParseOptions script_options(const Machine *machine, bool is_verb);

/* Leaves the first error, if any, in the interpreter. The tree must be freed either way. */
int script_parse(Tcl_Interp *interp, Tcl_Obj *source, const ParseOptions *options, Tree *tree);

/* NULL, with an error in the interpreter, if the code does not compile. */
Program *script_compile(Machine *machine, Tcl_Obj *script);

/*
 * A program takes its predefined variables to be assigned. If one is not, in a task of `eval` that
 * has yet to start, this gives the task a program in which that variable is an ordinary one.
 */
int script_allow_unassigned(Task *task);

/* Whether the code would do as a verb's; if not, leaves an error in the interpreter. */
int script_check_verb(Machine *machine, Tcl_Obj *script);

/* Leaves MOO LIMIT memory in the interpreter, and gives TCL_ERROR. */
int script_out_of_memory(Tcl_Interp *interp);

#endif
