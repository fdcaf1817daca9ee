/* Compiles source that MOO code has supplied. */
#ifndef MOO_COMPILE_SOURCE_H
#define MOO_COMPILE_SOURCE_H

#include "compile/program.h"
#include "vm/machine.h"

/* False, with a fault, unless there is memory to parse and compile a source, which may be
 * TYPE_NONE. */
bool compile_source_fits(Meter *meter, Value source);

/* The server's list of what is wrong. If that is empty and `program` is given, compiles it too. */
Value compile_source(Machine *machine, Value source, Program **program);

#endif
