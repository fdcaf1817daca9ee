/* `$w references`. */
#ifndef MOO_COMMAND_REFERENCES_H
#define MOO_COMMAND_REFERENCES_H

#include "command/method.h"

Method references_method;

#endif
