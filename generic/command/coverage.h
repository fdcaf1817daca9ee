/* `$w coverage`. */
#ifndef MOO_COMMAND_COVERAGE_H
#define MOO_COMMAND_COVERAGE_H

#include "command/method.h"

Method coverage_method;

#endif
