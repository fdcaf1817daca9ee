/* `$w import`. */
#ifndef MOO_IMPORT_COMMAND_H
#define MOO_IMPORT_COMMAND_H

#include "command/method.h"

Method import_method;

#endif
