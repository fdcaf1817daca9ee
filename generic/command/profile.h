/* `$w profile`. */
#ifndef MOO_COMMAND_PROFILE_H
#define MOO_COMMAND_PROFILE_H

#include "command/method.h"

Method profile_method;

#endif
