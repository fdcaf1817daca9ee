/* `moo function`, and the method `function`. */
#ifndef MOO_COMMAND_FUNCTION_H
#define MOO_COMMAND_FUNCTION_H

#include "command/method.h"

Method function_method;

#endif
