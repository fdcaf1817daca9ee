/* Compiles source that MOO code has supplied. */
#ifndef MOO_COMPILE_SOURCE_H
#define MOO_COMPILE_SOURCE_H

#include "compile/program.h"
#include "vm/machine.h"

/* False, with a fault, unless there is memory to parse and compile a source, which may be
 * TYPE_NONE. */
bool compile_source_fits(Meter *meter, Value source);

/*
 * The server's list of what is wrong; fails if memory is short. With `program`, a source that has
 * nothing wrong is compiled to run now. Without, it is to be a verb's, which a server must load.
 */
Value compile_source(Machine *machine, Meter *meter, Value source, Program **program);

#endif
