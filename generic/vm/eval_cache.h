/*
 * The programs of short sources that eval() is given again and again. Each machine has its own: a
 * program depends only on its source and on which functions exist, and a machine never loses one.
 */
#ifndef MOO_EVAL_CACHE_H
#define MOO_EVAL_CACHE_H

#include "compile/program.h"
#include "vm/machine.h"

/* The source's program, or else NULL and whether the source is worth an eval_cache_keep(). */
Program *eval_cache_find(Machine *machine, Tcl_Obj *source, bool *is_wanted);

/* Right after the eval_cache_find() that wanted it. A large program is not kept. */
void eval_cache_keep(Machine *machine, Program *program);

void eval_cache_drop(Machine *machine);

#endif
