/* MOO code in a Tcl_Obj. The program is cached there, as Tcl caches its own bytecode. */
#ifndef MOO_SCRIPT_H
#define MOO_SCRIPT_H

#include "compile/program.h"
#include "vm/machine.h"

/* NULL, with an error in the interpreter, if the code does not compile. */
Program *script_compile(Machine *machine, Tcl_Obj *script);

/* Whether the code would do as a verb's; if not, leaves an error in the interpreter. */
int script_check_verb(Machine *machine, Tcl_Obj *script);

#endif
