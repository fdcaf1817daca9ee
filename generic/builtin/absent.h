/* What stands in a function's row when this build does not have the function. */
#ifndef MOO_ABSENT_H
#define MOO_ABSENT_H

#include "vm/builtin.h"

/* Raises E_INVARG, and logs the function's first call in the world. */
Value absent_call(const Call *call);

/* The same, but E_PERM unless the programmer is a wizard. */
Value absent_call_for_wizards(const Call *call);

#endif
