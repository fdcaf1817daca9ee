/* `$w program`. */
#ifndef MOO_COMMAND_PROGRAM_H
#define MOO_COMMAND_PROGRAM_H

#include "command/method.h"

Method program_method;

#endif
