/* The methods that give a world code: `function` and `program`. */
#ifndef MOO_FUNCTION_PROGRAM_H
#define MOO_FUNCTION_PROGRAM_H

#include "command/method.h"

Method function_method, program_method;

#endif
